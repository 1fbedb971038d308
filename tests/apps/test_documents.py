import io
import zipfile
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile
from django.db import InternalError, ProgrammingError, transaction
from hypothesis import given
from hypothesis import strategies as st

from apps.accounts.roles import Role
from apps.checklists import selectors
from apps.checklists.services import attach
from apps.core.errors import StaleEditError
from apps.evidence import library, naming, reading, references, services
from apps.evidence.models import Document, Revision
from tests.pdfs import pdf, pdf_file
from tests.world import fresh

FIRST, SECOND = ("diac", "1.1"), ("diac", "1.2")


@pytest.fixture
def add(cast):
    def added(name, *pages, **details):
        file = pdf_file(name, *(pages or [name]))
        revision = library.add(
            actor=cast[Role.APPLICANT], organisation=cast.manufacturer, file=file, **details
        )
        return reading.ensure_read(revision)

    return added


@pytest.fixture
def cite(world):
    def cited(revision, pages, keys=(FIRST,), case=world.draft, **options):
        who = {"actor": world.cast[Role.APPLICANT], "case": fresh(case)}
        evidence = services.cite(revision=revision, **who)
        return attach(evidence=evidence, keys=keys, pages=pages, **who, **options)

    return cited


def zipped(members, name="evidence.zip"):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in members.items():
            archive.writestr(path, data)
    return ContentFile(content.getvalue(), name)


def add_many(cast, *files):
    return library.add_many(actor=cast[Role.APPLICANT], organisation=cast.manufacturer, files=files)


@pytest.mark.parametrize(
    ("reference", "spans"),
    [
        ("pp. 400-410", [(400, 410)]),
        ("PP 3 – 5, 9 and 11", [(3, 5), (9, 9), (11, 11)]),
        ("12", [(12, 12)]),
        ("12-14 (table 3)", [(12, 14)]),
        ("400-410 of the manual", [(400, 410)]),
        ("section 4.2, p.17", [(17, 17)]),
        ("Table 3 on page 7", [(7, 7)]),
        ("pages 3 to 5; p. 8", [(3, 5), (8, 8)]),
        ("p. 4, 5.2 Loads", [(4, 4)]),
        ("p. 3 - p. 6", [(3, 6)]),
        ("p. 4 (table 2), 66", [(4, 4), (66, 66)]),
        ("4.2 (p. 7)", [(7, 7)]),
        ("S. 12", [(12, 12)]),
        ("12ff", [(12, 12)]),
        ("chapter 2", []),
        ("4.2", []),
        ("14.25", []),
        ("§ 12", []),
        ("step 3", []),
        ("App. 2", []),
        ("", []),
    ],
)
def test_page_numbers_are_told_from_sections(reference, spans):
    assert references.spans(reference) == spans


@given(st.text("pPS. ,;-–to0123456789", max_size=100), st.integers(1, 50))
def test_citation_without_a_fault_names_only_pages_that_exist(reference, count):
    named = [number for span in references.spans(reference) for number in span]
    assert all(1 <= number <= count for number in references.numbers(reference, count))
    assert references.fault(reference, count) or all(1 <= number <= count for number in named)


@pytest.mark.parametrize(
    ("name", "details"),
    [
        (
            "FX-MAN-001 Flight manual rev B.pdf",
            {"number": "FX-MAN-001", "title": "Flight manual", "label": "B"},
        ),
        ("Load_test_report_Issue_2.1.PDF", {"title": "Load test report", "label": "2.1"}),
        ("TR-17_Drop tests (RevC).pdf", {"number": "TR-17", "title": "Drop tests", "label": "C"}),
        ("Wiring v3 2026-03-01.png", {"title": "Wiring", "label": "3", "issued_on": date(2026, 3, 1)}),
        ("Design review.pdf", {}),
        ("Revision of the wing.pdf", {}),
        ("design-dossier.txt", {}),
    ],
)
def test_file_name_gives_the_details(name, details):
    assert naming.details_in(name) == details


def test_pages_beyond_the_file_are_refused_with_its_length(add, cite):
    with pytest.raises(ValidationError) as refusal:
        cite(add("Manual.pdf", *"abcdefghijkl"), "pp. 400-410")
    assert refusal.value.message_dict["pages"][0].startswith(
        "The file has 12 pages, so there is no page 400."
    )


def test_citation_made_before_the_file_was_read_shows_its_fault_afterwards(world, cite):
    revision = library.add(
        actor=world.cast[Role.APPLICANT], organisation=world.cast.manufacturer, file=pdf_file("m.pdf", "One")
    )
    cite(revision, "p. 2")
    reading.ensure_read(revision)
    assert "no page 2" in selectors.entry(world.draft, *FIRST).attachments[-1].fault


def test_bulk_attachment_keeps_each_question_its_own_pages(add, cite):
    manual = add("Manual.pdf", *"abcde")
    cite(manual, "p. 4")
    assert [each.pages for each in cite(manual, "p. 1", [FIRST, SECOND])] == ["p. 4", "p. 1"]
    assert cite(manual, "p. 5", if_cited="add")[0].page_numbers == [4, 5]
    assert cite(manual, "p. 2")[0].pages == "p. 2"


def test_latest_revision_is_current_in_whatever_order_they_come(add):
    ten, nine = add("TR-17 Drop tests rev 10.pdf"), add("TR-17 Drop tests rev 9.pdf")
    assert nine.document == ten.document
    assert (fresh(ten).is_current, fresh(nine).is_current) == (True, False)


def test_aircraft_name_in_two_file_names_does_not_make_them_one_document(add):
    manual, report = add("FX-20 Flight manual rev A.pdf"), add("FX-20 Load tests rev B.pdf")
    assert manual.document != report.document
    assert str(report) == "FX-20 Load tests rev B.pdf"


def test_two_files_cannot_be_the_same_revision(add):
    first = add("a.pdf", number="TR-17", label="B")
    with pytest.raises(ValidationError, match="TR-17 already has a revision b"):
        add("b.pdf", to=first.document, label="b")


def test_number_moves_a_file_to_its_document(add, cast):
    first, stray = add("a.pdf", number="TR-17", label="A"), add("b.pdf")
    moved = library.correct(actor=cast[Role.APPLICANT], revision=stray, number="tr-17", label="B", version=0)
    assert (moved.document, moved.number, moved.is_current) == (first.document, "TR-17", True)
    assert not Document.objects.filter(pk=stray.document_id).exists()
    with pytest.raises(StaleEditError):
        library.correct(actor=cast[Role.APPLICANT], revision=stray, title="Late", version=0)


def test_correction_reaches_drafts_but_not_what_was_sent(world):
    sent = world.submitted.evidence.first()
    library.correct(actor=world.cast[Role.APPLICANT], revision=sent.source, title="Renamed", label="Z")
    assert fresh(sent).citation == sent.citation
    assert world.draft.evidence.get(source=sent.source).citation.startswith("Renamed")


def test_database_refuses_to_change_a_revision_file(add):
    with pytest.raises((InternalError, ProgrammingError)), transaction.atomic():
        Revision.objects.filter(pk=add("a.pdf").pk).update(sha256="0" * 64)


def test_another_organisation_can_neither_cite_nor_correct(world, add):
    theirs, planner = add("a.pdf"), world.cast[Role.PLANNER]
    with pytest.raises(ValidationError, match="another organisation"):
        services.cite(actor=planner, case=fresh(world.planned), revision=theirs)
    with pytest.raises(PermissionDenied):
        library.correct(actor=planner, revision=theirs, title="Mine")


def test_zip_gives_its_files_without_what_the_system_left_in_it(cast):
    members = {"docs/": "", "docs/Prüfung.pdf": pdf("One"), "a\\..\\b.txt": "B", "empty.txt": ""}
    litter = {"__MACOSX/docs/._x.pdf": "x", ".DS_Store": "x", "Thumbs.db": "x", "~$draft.docx": "x"}
    added = add_many(cast, zipped(members | litter, "ALL.ZIP"), ContentFile(b"B", "again.txt"))
    assert [(each.name, each.is_new, each.refusal) for each in added] == [
        ("Prüfung.pdf", True, ""),
        ("b.txt", True, ""),
        ("empty.txt", False, "This file is empty."),
        ("again.txt", False, ""),
    ]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (ContentFile(b"PK\3\4 cut short", "a.zip"), "damaged"),
        (zipped({"big.txt": bytes(2_000_000)}), "more than the limit of 1 MB"),
        (zipped({f"{n}.txt": str(n) for n in range(301)}), "more than 300 files"),
        (zipped({}), "holds no file"),
    ],
)
def test_bad_zip_is_named_and_costs_no_other_file(cast, settings, file, cause):
    settings.UPLOAD_LIMIT_BYTES = 1_000_000
    bad, good = add_many(cast, file, ContentFile(b"Fine", "fine.txt"))
    assert cause in bad.refusal
    assert good.is_new
