"""The workbook's Evidence and Documents sheets, and the files that come with it."""

import io
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.cases.kinds import visible_case
from apps.casework.spreadsheets import services
from apps.casework.spreadsheets.plan import Plan
from apps.checklists import selectors as checklists
from apps.checklists.services import attach
from apps.core.errors import ConflictError
from apps.demo.documents import MANUFACTURER
from apps.demo.stories import Stories
from apps.evidence import library, reading
from apps.evidence.models import Revision
from tests.apps.test_casework_spreadsheets import Book
from tests.pdfs import pdf
from tests.workbooks import dossier, filled, put, rows_of, zipped
from tests.world import fresh, work

LINK, TESTS, MANUAL = "diac/4.8", "KES-FT-005", "KES-FM-003"
REPORT = pdf("One", "Two", "Three")


class Citing(Book):
    def cite(self, key, place, document, revision=None, pages=None):
        row = [row for row in rows_of(self.book["Evidence"]) if row["Key"].value == key][place]
        put(row, document=document, revision=revision, pages=pages)
        return row

    def lists(self, file_name, **details):
        row = next(row for row in rows_of(self.book["Documents"]) if not row["File name"].value)
        put(row, file_name=file_name, **details)
        return row

    def send(self, files=None, content=None, case=None):
        sent = [ContentFile(zipped(files), "dossier.zip")] if files else []
        file = ContentFile(content or self.xlsx(), "answers")
        self.last = services.preview(actor=self.actor, case=case or self.case, file=file, documents=sent)
        return services.plan_of(self.last)


@pytest.fixture
def book(world):
    return Citing(world.cast["applicant"], world.draft)


def read_waiting(organisation):
    for revision in Revision.objects.filter(organisation=organisation, state="waiting"):
        reading.ensure_read(revision)


def cited(case, key=LINK):
    entry = checklists.entry(fresh(case), *key.split("/"))
    return [(each.evidence.number, each.evidence.revision, each.pages) for each in entry.attachments]


def revision(case, number):
    return Revision.objects.get(organisation=case.organisation, document__number=number)


def faults(plan):
    return [(each.sheet, each.cell, each.message) for each in plan.errors]


def test_one_workbook_and_one_zip_make_a_whole_application_by_the_api(world, api):
    maker = world.rival
    case = Stories(maker, work).verification("From a workbook", "started")
    client = api(maker["applicant"])
    workbook = filled(client.get(reverse("api:case-workbook", args=[case.pk])).getvalue(), MANUFACTURER)
    files = {
        "file": SimpleUploadedFile("a.xlsx", workbook),
        "documents": SimpleUploadedFile("d.zip", dossier(MANUFACTURER)),
    }
    preview = client.post(reverse("api:case-imports", args=[case.pk]), files, "multipart").json()
    apply = reverse("api:case-apply", args=[case.pk, preview["id"]])
    assert (len(preview["plan"]["unread"]), client.post(apply).status_code) == (7, 409)

    read_waiting(maker.manufacturer)
    plan = client.get(reverse("api:case-preview", args=[case.pk, preview["id"]])).json()["plan"]
    assert plan["unread"] == plan["errors"] == plan["left_out"] == []
    assert client.post(apply).json() == {"imported": len(checklists.entries(case))}

    def whole(each):
        entries = checklists.entries(fresh(each))
        return [
            (e.mark.values, [(a.evidence.citation, a.evidence.issued_on, a.pages) for a in e.attachments])
            for e in entries
        ]

    assert whole(case) == whole(world.draft)
    submit = reverse("api:verification-submit", args=[case.pk])
    assert client.post(submit, {"authority": maker.authority.pk}).json()["status"] == "submitted"


def test_export_holds_citations_documents_and_what_is_wanted(book):
    first, spare = (row for row in rows_of(book.book["Evidence"]) if row["Key"].value == LINK)
    assert [first[name].value for name in ("Document", "Revision", "Pages")] == [TESTS, "A", "p. 5"]
    assert ("every loss of the link" in first["Evidence wanted"].value, spare["Document"].value) == (
        True,
        None,
    )
    [listed] = (row for row in rows_of(book.book["Documents"]) if row["Number"].value == TESTS)
    assert (listed["Title"].value, listed["Date"].value.date()) == ("Flight test report", date(2025, 5, 12))


def test_reviewer_exports_no_citation_that_is_still_a_draft(world, cast):
    case = fresh(world.questioned)
    evidence = case.evidence.get(number=MANUAL)
    attach(actor=cast["applicant"], case=case, evidence=evidence, keys=[("diac", "4.8")], pages="Unsent")

    def pages_for(role):
        seen = visible_case(cast[role], case.pk)
        exported = openpyxl.load_workbook(io.BytesIO(services.export(actor=cast[role], case=seen).getvalue()))
        return {row["Pages"].value for row in rows_of(exported["Evidence"])}

    assert pages_for("applicant") - pages_for("reviewer") == {"Unsent"}


def test_library_is_cited_by_number_without_a_zip_and_several_times_for_one_question(book):
    book.cite(LINK, 0, TESTS.lower(), "a", 5)
    book.cite(LINK, 1, MANUAL, pages="p. 6")
    book.book["Evidence"].append([None, None, None, MANUAL, None, "p. 4", LINK])
    assert faults(book.send()) == []
    assert book.apply() == 1
    assert cited(book.case) == [(TESTS, "A", "5"), (MANUAL, "D", "p. 6; p. 4")]


def test_emptied_row_removes_its_citation(book):
    book.cite(LINK, 0, None)
    [change] = book.send().changes
    assert [(d.before, d.after) for d in change.differences] == [
        (f"Flight test report, {TESTS}, revision A: p. 5", "")
    ]
    book.apply()
    assert cited(book.case) == []


def test_new_revision_comes_with_the_workbook_and_takes_the_old_ones_place(book):
    book.lists("tests.pdf", title="Flight tests", number=TESTS, revision="B", date="13.05.2025")
    book.cite(LINK, 0, TESTS, pages="pp. 2-3")
    book.send({"New/tests.pdf": REPORT})
    read_waiting(book.case.organisation)
    book.apply()
    assert (cited(book.case), cited(book.case, "diac/4.6")) == (
        [(TESTS, "B", "pp. 2-3")],
        [(TESTS, "A", "p. 4")],
    )
    assert book.case.evidence.get(revision="B", number=TESTS).issued_on == date(2025, 5, 13)


def test_pages_are_checked_once_a_worker_has_read_the_file(book, pages):
    row = book.cite(LINK, 1, "link.pdf", pages="pp. 400-410")
    assert book.send({"link.pdf": REPORT}).unread == ["link.pdf"]
    page = pages(book.actor).get(book.last.get_absolute_url()).text
    assert ("Reading 1 file" in page, "Import the changes" in page) == (True, False)
    with pytest.raises(ConflictError, match=r"still being read: link\.pdf"):
        book.apply()
    read_waiting(book.case.organisation)
    [(sheet, cell, message)] = faults(services.plan_of(book.last))
    assert (sheet, cell, "has 3 pages" in message) == ("Evidence", row["Pages"].coordinate, True)
    with pytest.raises(ValidationError, match="nothing is imported"):
        book.apply()


@pytest.mark.parametrize(
    ("citation", "column", "message"),
    [
        (("KES-XX-999",), "Document", "Neither the upload nor your library has a document “KES-XX-999”"),
        ((MANUAL, "E"), "Revision", f"no revision E of {MANUAL}. It has: D"),
        ((None, None, "p. 2"), "Document", "Give the document's number"),
        ((MANUAL, None, "p. 7"), "Pages", "has 6 pages"),
        ((MANUAL, None, date(2026, 3, 5)), "Pages", "made a date"),
        ((MANUAL, None, 3.4), "Pages", "made the number 3.4"),
        ((MANUAL, None, "x" * 101), "Pages", "up to 100 characters"),
    ],
)
def test_bad_citation_names_its_cell(book, citation, column, message):
    row = book.cite(LINK, 1, *citation)
    [(_, cell, said)] = faults(book.send())
    assert (cell, message in said) == (row[column].coordinate, True)


def test_another_organisations_document_is_as_unknown_as_none(book, world):
    file = ContentFile(b"Theirs", "theirs.txt")
    library.add(
        actor=world.rival["applicant"], organisation=world.rival.manufacturer, file=file, number="R-1"
    )
    book.cite(LINK, 1, "R-1")
    book.cite("diac/4.9", 1, "theirs.txt")
    assert [message.startswith("Neither the upload") for *_, message in faults(book.send())] == [True, True]


def test_retired_document_is_not_cited_afresh(book):
    library.retire(actor=book.actor, document=revision(book.case, MANUAL).document)
    book.cite(LINK, 1, MANUAL)
    assert "is retired" in book.send().errors[0].message


@pytest.mark.parametrize(
    ("details", "files", "column", "message"),
    [
        ({"number": "N-1"}, None, "File name", "not in the upload"),
        ({"number": TESTS, "revision": "A"}, {"new.pdf": REPORT}, "File name", "already has a revision A"),
        ({"date": "03/04/2025"}, {"new.pdf": REPORT}, "Date", "the day could be first or second"),
        ({"revision": "x" * 21}, {"new.pdf": REPORT}, "Revision", "up to 20 characters"),
        ({}, {"new.pdf": b""}, "File name", "This file is empty"),
    ],
)
def test_bad_document_names_its_cell_and_stays_out_of_the_library(book, details, files, column, message):
    row = book.lists("new.pdf", **details)
    assert any(
        cell == row[column].coordinate and message in said for _, cell, said in faults(book.send(files))
    )
    assert not Revision.objects.filter(name="new.pdf").exists()


def test_old_file_of_the_same_name_is_not_taken_for_a_new_revision(book):
    book.lists(revision(book.case, TESTS).name, number=TESTS, revision="B")
    assert "not in the upload" in book.send().errors[0].message


def test_two_files_of_one_name_and_a_broken_zip_are_errors(book):
    assert "Two files have this name" in book.send({"a/x.txt": b"1", "b/x.txt": b"2"}).errors[0].message
    sent = {"file": ContentFile(book.xlsx(), "a.xlsx"), "documents": [ContentFile(b"PK\x03\x04", "d.zip")]}
    assert (
        services.plan_of(services.preview(actor=book.actor, case=book.case, **sent)).errors[0].key == "d.zip"
    )


def test_file_that_no_question_cites_is_pointed_out(book):
    [note] = book.send({"spare.txt": b"Spare"}).left_out
    assert (note.key, "no question cites it" in note.message) == ("spare.txt", True)


def test_second_try_needs_no_zip_and_corrects_details_only_when_applied(book):
    row = book.lists(
        "mistyped.txt", title="Link trial", number="KES-LT-009", revision=1, date=date(2025, 8, 1)
    )
    book.cite(LINK, 1, "KES-LT-009")
    assert book.send({"link.txt": b"Trial"}).errors
    put(row, file_name="link.txt")
    assert faults(book.send()) == []
    assert Revision.objects.get(name="link.txt").title == ""
    book.apply()
    assert cited(book.case)[1] == ("KES-LT-009", "1", "")
    assert revision(book.case, "KES-LT-009").issued_on == date(2025, 8, 1)


def test_old_workbook_undoes_no_correction(book):
    library.correct(actor=book.actor, revision=revision(book.case, MANUAL), title="Pilot's manual")
    assert book.send() == Plan()


def change_pages(book):
    evidence = book.case.evidence.get(number=TESTS)
    attach(actor=book.actor, case=book.case, evidence=evidence, keys=[("diac", "4.8")], pages="p. 2")


def test_citation_changed_since_the_export_stays_or_is_a_conflict(book):
    change_pages(book)
    plan = book.send()
    assert (plan.changes, [each.key for each in plan.left_out]) == ([], [LINK])
    book.cite(LINK, 0, TESTS, "A", "p. 3")
    assert [each.name for each in book.send().conflicts] == [LINK]
    book.apply(keep=[LINK])
    assert cited(book.case) == [(TESTS, "A", "p. 2")]


def test_citation_changed_since_the_preview_stops_the_import(book):
    book.cite(LINK, 0, TESTS, "A", "p. 3")
    book.send()
    change_pages(book)
    with pytest.raises(ConflictError, match=r"after the preview.*4\.8"):
        book.apply()


def test_own_csv_adds_citations_and_replaces_no_pages_unasked(book):
    lines = ["Key;Document;Pages", f"{LINK};{MANUAL};6", f"diac/4.6;{TESTS};2", f"diac/7.5.1;{TESTS};2"]
    plan = book.send(content="\n".join(lines).encode())
    assert ([each.number for each in plan.conflicts], [each.row for each in plan.left_out]) == (["4.6"], [4])
    book.apply(replace=["diac/4.6"])
    assert cited(book.case) == [(TESTS, "A", "p. 5"), (MANUAL, "D", "6")]


def test_sheet_that_lost_a_heading_is_refused_not_passed_over(book):
    book.book["Evidence"]["F3"] = "Where"
    with pytest.raises(ValidationError, match=r"Evidence.*pages"):
        book.send()


def test_workbook_of_the_first_release_still_imports(world):
    case = world.stories.verification("Old workbook", "started")
    book = Citing(world.cast["applicant"], case)
    plan = book.send(content=(Path(__file__).parents[1] / "released/0.1.0-checklists.xlsx").read_bytes())
    assert plan.errors == plan.left_out == []
    book.apply()
    expected = checklists.answers(world.draft)
    del expected["diac"]["7.2"]["hours"], expected["diac"]["8.3"]["system_tested"]
    assert checklists.answers(fresh(case)) == expected
