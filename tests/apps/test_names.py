import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from apps.accounts import lookalikes, names
from apps.accounts.models import Membership
from apps.accounts.nations import nation_named
from apps.audit.models import Chain, Event
from apps.audit.services import check_chain
from apps.casework.search import search
from apps.dashboard.first_steps import steps_for
from apps.decisions import keys, seal
from tests.world import fresh

AUTHORITY, APPROVER = "Military Airworthiness Authority (fictional)", "Col. Agnes Moreau"


def rename(cast, organisation, name, actor=None):
    return names.rename_organisation(actor=actor or cast["admin"], organisation=organisation, name=name)


def changes(organisation, verb):
    events = Event.objects.filter(chain_id=organisation.pk, verb=verb)
    return [(event.before["name"], event.after["name"]) for event in events]


def test_what_was_signed_and_recorded_keeps_its_names_and_verifies(world, cast, pages, api):
    pages(cast["admin"]).post(reverse("accounts:rename", args=[cast.authority.pk]), {"name": "Air Office"})
    for name in ("Col. Agnes Morreau", "Brig. Agnes Moreau"):
        pages(cast["approver"]).post(reverse("accounts:own-name"), {"name": name})

    reader, case = api(cast["applicant"]), [world.approved.pk]
    pdf = reader.get(reverse("api:verification-decision-pdf", args=case)).getvalue()
    record = seal.check(pdf, keys.certificates_pem(cast.authority)).record
    assert (record["issuer"], record["signer"]) == (AUTHORITY, APPROVER)
    assert reader.get(reverse("api:verification-decision", args=case)).json()["signer"] == APPROVER
    page = pages(cast["applicant"]).get(world.approved.get_absolute_url()).text
    assert f"Signed by {APPROVER} for {AUTHORITY}" in page
    issued = Event.objects.get(chain_id=world.approved.pk, verb="decision.issued")
    assert (issued.actor, issued.organisation) == (f"{APPROVER} <approver@demo.example>", AUTHORITY)
    assert all(check_chain(Chain.objects.get(pk=each.pk)).intact for each in (world.approved, cast.authority))
    assert changes(cast.authority, "organisation.renamed") == [(AUTHORITY, "Air Office")]
    assert (APPROVER, "Col. Agnes Morreau") in changes(cast.authority, "person.renamed")


def test_search_follows_the_names_of_both_parties(world, cast):
    def finds(words):
        groups = search(cast["reviewer"], words, "verification")
        return world.submitted.pk in [hit.id for group in groups for hit in group.page.rows]

    rename(cast, cast.manufacturer, "Merlin Works")
    assert (finds("merlin"), finds("kestrel aerosystems")) == (True, False)
    rename(cast, cast.authority, "Quayside Office")
    assert finds("quayside")


def test_key_stays_until_the_admin_replaces_it_and_is_reminded_to(cast):
    def reminded():
        return "certificate" in [step.key for step in steps_for(cast["admin"])]

    trusted = keys.certificates_pem(cast.authority)
    assert not reminded()
    renamed = rename(cast, cast.authority, "Air Office")
    assert (keys.certificates_pem(renamed), reminded()) == (trusted, True)

    key = keys.rotate_key(actor=cast["admin"], organisation=renamed)

    assert (str(key), reminded()) == ("CN=Air Office,OU=MAA,C=XA", False)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        (AUTHORITY, "taken"),
        ("military airworthiness  authority, fictional", "mistaken"),
        ("Mi1itary Airworthíness Auth\u200dority (fictional)", "mistaken"),
        ("Kestrel \u0410erosystems", "two alphabets"),
        ("\u200b-", "Enter a name"),
        ("x" * 201, "at most 200"),
    ],
)
def test_names_that_an_admin_cannot_give(cast, name, reason):
    with pytest.raises(ValidationError, match=reason):
        rename(cast, cast.manufacturer, name)


def test_former_name_is_only_its_bearers_or_the_administrators_to_give(cast, pages):
    rename(cast, cast.authority, "Air Office")
    assert "renamed in the last 30 days" in pages(cast.administrator).get("/").text
    with pytest.raises(ValidationError, match="taken"):
        rename(cast, cast.unit, AUTHORITY)
    assert rename(cast, cast.authority, AUTHORITY).name == AUTHORITY
    assert rename(cast, cast.unit, "Air Office", cast.administrator).name == "Air Office"


@pytest.mark.parametrize(
    ("name", "other", "alike"),
    [
        ("\u041a\u0415\u0405", "KES", True),
        ("Arnber Wing", "Amber Wing", True),
        ("Amber\u3164 Wing", "Ａｍｂｅｒ-Wing", True),
        ("ΑΘΗΝΑ", "Αθηνά", True),
        ("21 Squadron", "22 Squadron", False),
        ("Squadron 1/2", "Squadron 12", False),
        ("Перша бригада", "Друга бригада", False),
    ],
)
def test_which_names_look_alike(name, other, alike):
    assert lookalikes.resembles(name, other) is alike


@pytest.mark.parametrize("name", ["Col Agnes Moreau", "Rui <approver@demo.example>"])
def test_nobody_takes_a_colleagues_name(cast, api, name):
    reply = api(cast["reviewer"]).put(reverse("api:account-name"), {"name": name})
    assert (reply.status_code, list(reply.json()), fresh(cast["reviewer"]).name) == (
        400,
        ["name"],
        "Rui Valente",
    )


def test_a_strangers_name_is_neither_barred_nor_given_away(cast):
    assert names.rename_person(actor=cast["planner"], person=cast["planner"], name=APPROVER).name == APPROVER


def test_admin_corrects_only_the_names_of_people_who_are_wholly_theirs(world, cast):
    planner = cast["planner"]
    assert (
        names.rename_person(actor=cast["admin"], person=planner, name="Lt Pavel Novák").name
        == "Lt Pavel Novák"
    )
    Membership.objects.create(user=planner, organisation=world.rival.unit, role="commander")
    for actor in (cast["admin"], cast.administrator):
        with pytest.raises(PermissionDenied):
            names.rename_person(actor=actor, person=planner, name="Somebody Else")


def test_administrators_new_name_is_in_the_trails_that_they_appear_in(cast):
    names.rename_person(actor=cast.administrator, person=cast.administrator, name="Inès Fontaine")
    assert changes(cast.unit, "person.renamed") == [("Ines Fontaine", "Inès Fontaine")]


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *[("pt", "PT"), ("PRT", "PT"), (" portugal ", "PT"), ("The Netherlands", "NL"), ("U.K.", "GB")],
        *[("Turkiye", "TR"), ("Czech Republic", "CZ"), ("Niger", "NE"), ("xa", "XA")],
    ],
)
def test_nation_is_known_by_name_or_code(typed, code):
    assert nation_named(typed) == code


@pytest.mark.parametrize(("typed", "advice"), [("Portugall", r"Portugal \(PT\)"), ("ZZ", "English name")])
def test_near_miss_of_a_nation_is_suggested_and_not_taken(typed, advice):
    with pytest.raises(ValidationError, match=advice):
        nation_named(typed)
