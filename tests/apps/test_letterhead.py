"""Address, legal basis, crest and posts."""

import hashlib
import struct
import zlib
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from PIL import Image, PngImagePlugin

from apps.accounts import crests, letterhead, services
from apps.audit.models import Event
from tests.world import fresh

RED = (200, 0, 0)


def saved(picture, kind="PNG", **options):
    file = BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def upload(content):
    return SimpleUploadedFile("crest.png", content)


def crest_of(content):
    return Image.open(BytesIO(crests.as_png(upload(content))))


def claiming(side):
    """A small PNG whose header says that it is larger."""
    png = saved(Image.new("L", (1, 1)))
    header = b"IHDR" + struct.pack(">II", side, side) + png[24:29]
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


def last_change(organisation):
    event = Event.objects.filter(chain_id=organisation.pk).latest("sequence")
    return event.verb, event.before, event.after


def test_page_and_api_set_the_details_and_the_trail_has_what_changed(cast, pages, api):
    args, typed = [cast.unit.pk], {"address": "Hangar 2\r\nNorth Field", "legal_basis": "Order 7"}
    pages(cast["admin"]).post(reverse("accounts:details", args=args), typed)
    url = reverse("api:organisation-detail", args=args)

    reply = api(cast["admin"]).patch(url, {"legal_basis": "Order 8"}).json()

    assert (reply["address"], reply["legal_basis"]) == ("Hangar 2\nNorth Field", "Order 8")
    assert last_change(cast.unit) == (
        "organisation.details_changed",
        {"legal_basis": "Order 7"},
        {"legal_basis": "Order 8"},
    )
    assert list(api(cast["admin"]).patch(url, {"address": "x" * 401}).json()) == ["address"]
    assert list(api(cast["admin"]).patch(url, {"nation": "PT"}).json()) == ["nation"]


def test_post_outlives_a_change_of_roles_and_stays_in_its_organisation(cast):
    admin, unit = cast["admin"], cast.unit
    letterhead.set_post(actor=admin, organisation=unit, member=admin, post="Adjutant")
    assert last_change(unit) == ("member.post_changed", {"post": ""}, {"post": "Adjutant"})
    services.set_roles(actor=admin, organisation=unit, member=cast["planner"], roles=["admin"])

    services.set_roles(actor=admin, organisation=unit, member=admin, roles=["commander"])

    assert (admin.post_in(unit), admin.post_in(cast.authority)) == ("Adjutant", "")


def test_crest_is_scaled_down_and_keeps_nothing_but_its_pixels(cast, pages, api):
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Author", "hidden words")
    sent = saved(Image.new("RGB", (1800, 900), RED), pnginfo=notes, icc_profile=b"profile") + b"hidden words"
    args = [cast.authority.pk]

    pages(cast["admin"]).post(reverse("accounts:crest", args=args), {"file": upload(sent)})

    stored = api(cast["applicant"]).get(reverse("api:organisation-crest", args=args)).getvalue()
    crest = Image.open(BytesIO(stored))
    assert (crest.size, crest.getpixel((9, 9)), crest.info) == ((600, 300), (*RED, 255), {})
    assert b"hidden words" not in stored
    assert last_change(cast.authority)[2] == {"sha256": hashlib.sha256(stored).hexdigest()}

    api(cast["admin"]).delete(reverse("api:organisation-crest", args=args))
    assert fresh(cast.authority).crest == b""
    assert api(cast["admin"]).get(reverse("api:organisation-crest", args=args)).status_code == 404


@pytest.mark.parametrize(
    ("content", "colour"),
    [
        (saved(Image.new("CMYK", (8, 8), (0, 255, 255, 0)), "JPEG"), (255, 0, 0, 255)),
        (saved(Image.new("RGB", (8, 8), RED), "JPEG", progressive=True), (*RED, 255)),
        (saved(Image.new("I;16", (8, 8), 0x8080)), (128, 128, 128, 255)),
        (saved(Image.new("P", (8, 8)), transparency=0), (0, 0, 0, 0)),
        (saved(Image.new("1", (8, 8), 1)), (255, 255, 255, 255)),
    ],
    ids=["for print", "progressive", "16 bits", "transparent", "black and white"],
)
def test_each_way_of_saving_a_picture_keeps_its_colour(content, colour):
    assert crest_of(content).getpixel((4, 4)) == pytest.approx(colour, abs=2)


def test_photograph_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 6  # Orientation: a quarter turn.
    assert crest_of(saved(Image.new("RGB", (40, 20)), "JPEG", exif=exif)).size == (20, 40)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG"),
        (saved(Image.new("RGB", (8, 8)), "GIF"), "not a PNG or JPEG"),
        (saved(Image.effect_noise((99, 99), 50))[:2000], "damaged or cut short"),
        (saved(Image.effect_noise((99, 99), 50), "JPEG")[:2000], "damaged or cut short"),
        (claiming(5001), "25 million pixels"),
        (claiming(60_000), "25 million pixels"),
        (bytes(5_000_001), "limit of 5 MB"),
    ],
    ids=["svg", "gif", "cut png", "cut jpeg", "large", "huge", "heavy"],
)
def test_what_cannot_be_a_crest_is_refused_with_the_reason(content, reason):
    with pytest.raises(ValidationError, match=reason):
        crests.as_png(upload(content))


def test_lists_do_not_load_crests(cast, pages):
    browser = pages(cast["reviewer"])
    with CaptureQueriesContext(connection) as queries:
        assert "Design submitted" in browser.get(reverse("verifications:list")).text
    assert not [query for query in queries if "crest" in query["sql"]]
