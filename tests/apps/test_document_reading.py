import io

import pytest
from django.core.files.base import ContentFile
from PIL import Image
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer

from apps.accounts.roles import Role
from apps.evidence import library, reading
from tests.pdfs import pdf


@pytest.fixture
def read(cast):
    def added(content, name="file.bin"):
        file = ContentFile(content, name)
        return reading.ensure_read(
            library.add(actor=cast[Role.APPLICANT], organisation=cast.manufacturer, file=file)
        )

    return added


def picture_of(revision, number=1):
    reading.draw(revision, [number])
    return revision.pictures.get(number=number)


def saved(image, kind, **options):
    image.save(content := io.BytesIO(), kind, **options)
    return content.getvalue()


def encrypted(user_password):
    writer = copy_into_new_writer(PdfFileReader(io.BytesIO(pdf("Loads"))))
    writer.encrypt("owner", user_password)
    writer.write(content := io.BytesIO())
    return content.getvalue()


def test_text_is_kept_by_page(read):
    revision = read(pdf("Wing loads\nwere tested", "", "Fuel"))
    assert list(revision.pages.values_list("number", "text")) == [(1, "Wing loads\nwere tested"), (3, "Fuel")]
    assert revision.limitation.startswith("No text was found on 1 of its 3 pages")


@pytest.mark.parametrize("rotate", [0, 90])
def test_words_lie_where_their_ink_is(read, rotate):
    picture = picture_of(read(pdf("First", "Parachute", rotate=rotate)), 2)
    [(word, left, top, width, height)] = picture.words
    ink = Image.open(io.BytesIO(picture.image)).convert("L").point(lambda grey: 255 * (grey < 128)).getbbox()
    assert word == "Parachute"
    assert ink == pytest.approx((left, top, left + width, top + height), abs=10)


def test_huge_page_is_drawn_at_the_usual_size(read):
    picture = picture_of(read(pdf("Plan", size=(14400, 14400))))
    assert (picture.width, picture.height) == (1400, 1400)


def test_photograph_is_turned_upright_and_encoded_anew(read):
    turned = Image.Exif()
    turned[0x0112] = 6
    revision = read(saved(Image.new("RGB", (300, 200)), "JPEG", exif=turned))
    picture = picture_of(revision)
    assert (picture.width, picture.height, Image.open(io.BytesIO(picture.image)).format) == (200, 300, "WEBP")
    assert "not searched" in revision.limitation


def test_scan_of_several_pages_has_them_all(read):
    sheet = Image.new("1", (50, 70))
    assert read(saved(sheet, "TIFF", save_all=True, append_images=[sheet, sheet])).page_count == 3


def test_pdf_that_only_restricts_copying_is_read(read):
    assert read(encrypted("")).pages.get().text == "Loads"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (lambda: encrypted("secret"), "This PDF is encrypted."),
        (lambda: pdf("One")[:60], "This PDF is damaged or incomplete."),
        (lambda: pdf(*[""] * 5001), "This file has more than 5,000 pages."),
        (
            lambda: saved(Image.new("1", (11000, 11000)), "PNG"),
            "This picture has more than 100 million pixels.",
        ),
        (lambda: b"\x89PNG\r\n and no more", "The file is damaged or incomplete."),
        (lambda: b"<svg onload='alert(1)'/>", "This file is neither a PDF nor a picture."),
    ],
)
def test_file_that_cannot_be_read_says_why(read, content, said):
    revision = read(content(), "report.pdf")
    assert revision.limitation.startswith(said)
    assert revision.page_count is None


def test_renderer_past_its_time_is_stopped(read, monkeypatch):
    revision = read(pdf("One", "Two"))
    monkeypatch.setattr(reading, "DRAWING_CPU_S", 0)
    reading.draw(revision, [1, 2])
    assert ["more time or memory" in each.problem for each in revision.pictures.all()] == [True, True]
