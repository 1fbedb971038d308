"""Adding documents, and what a new revision means for the citations of the last."""

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from apps.checklists import selectors
from apps.checklists.services import attach
from apps.documents import citations
from apps.evidence import library, reading, references, services
from apps.evidence.models import Revision
from tests.pdfs import pdf_file
from tests.world import fresh

CITED = {"1.1": "p. 1", "1.2": "pp. 2-3", "1.3": "p. 4", "2.1": "chapter 2"}


def handbook(cast, label, *texts):
    pages = [f"HB-07 Rev. {label}\n{text}\nPage {n} of {len(texts)}" for n, text in enumerate(texts, 1)]
    file = pdf_file(f"HB-07 Handbook rev {label}.pdf", *pages)
    return reading.ensure_read(
        library.add(actor=cast["applicant"], organisation=cast.manufacturer, file=file)
    )


@pytest.fixture
def revised(world, cast):
    """Revision B has a new second page, and another figure on its last."""
    who = {"actor": cast["applicant"], "case": fresh(world.draft)}
    evidence = services.cite(revision=handbook(cast, "A", "Scope", "Wing", "Tail", "Limit 4 g"), **who)
    for number, pages in CITED.items():
        attach(evidence=evidence, keys=[("diac", number)], pages=pages, **who)
    return handbook(cast, "B", "Scope", "Changes", "Wing", "Tail", "Limit 5 g")


def cited_now(case):
    mine = selectors.attachments(case).filter(evidence__number="HB-07")
    return {each.answer.question: (each.evidence.revision, each.pages) for each in mine}


def test_new_revision_tells_same_moved_and_changed_text_apart(revised, cast):
    found = citations.of(cast["applicant"], revised.document)
    assert {each.entry.question.number: (each.comparison.change, each.pages_now) for each in found} == {
        "1.1": ("same", "p. 1"),
        "1.2": ("moved", "pp. 3-4"),
        "1.3": ("changed", "p. 4"),
        "2.1": ("unknown", "chapter 2"),
    }


def test_only_unchanged_text_starts_ticked(revised, cast, pages):
    reply = pages(cast["applicant"]).get(reverse("documents:citations", args=[revised.pk]))
    assert [form["move"].value() for _, form in reply.context["earlier"]] == [True, True, False, False]


def test_ticked_citations_move_and_one_with_wrong_pages_stays(revised, world, cast, pages):
    ids = {
        c.entry.question.number: c.attachment.pk for c in citations.of(cast["applicant"], revised.document)
    }
    sent = {f"{ids['1.2']}-move": "on", f"{ids['1.2']}-pages": "pp. 3-4"}
    sent |= {f"{ids['1.3']}-move": "on", f"{ids['1.3']}-pages": "p. 50"}
    reply = pages(cast["applicant"]).post(reverse("documents:citations", args=[revised.pk]), sent)
    assert "there is no page 50" in reply.text
    assert cited_now(world.draft) == {n: ("A", pages) for n, pages in CITED.items()} | {
        "1.2": ("B", "pp. 3-4")
    }


def test_only_the_owner_hears_of_a_newer_revision(world, cast, pages):
    file = pdf_file("later.pdf", "Later")
    library.revise(actor=cast["applicant"], document=fresh(world.report.document), file=file, label="B")
    for role, is_told in [("applicant", True), ("reviewer", False)]:
        text = pages(cast[role]).get(world.citing.get_absolute_url()).text
        assert ("no longer current" in text) == is_told
    assert "An earlier revision is cited" in pages(cast["applicant"]).get(reverse("documents:list")).text


def test_old_file_chosen_as_the_new_revision_is_refused(world, cast, pages):
    same = pdf_file("again.pdf", "Windtunnel figures that were cited")
    url = reverse("documents:revise", args=[world.report.pk])
    assert "already in the library" in pages(cast["applicant"]).post(url, {"file": same, "label": "B"}).text


def test_many_files_are_added_and_described_on_one_page(cast, pages):
    client = pages(cast["applicant"])
    files = [pdf_file("loads.pdf", "Loads"), pdf_file("fuel.pdf", "Fuel"), ContentFile(b"", "empty.pdf")]
    reply = client.post(
        reverse("documents:upload"), {"organisation": cast.manufacturer.pk, "files": files}, follow=True
    )
    assert "Not added. empty.pdf: This file is empty." in reply.text
    fuel, loads = (form.revision for form in reply.context["rows"])

    typed = {f"{fuel.pk}-title": "Fuel system", f"{fuel.pk}-number": "F-1", f"{loads.pk}-issued_on": "soon"}
    typed |= {f"{each.pk}-version": 0 for each in (fuel, loads)} | {f"{loads.pk}-title": "Typed title"}
    reply = client.post(reply.redirect_chain[-1][0], typed)
    assert [form.revision for form in reply.context["rows"]] == [loads]
    assert "Typed title" in reply.text
    assert str(Revision.objects.get(pk=fuel.pk)) == "Fuel system, F-1"


@pytest.mark.parametrize("numbers", [[4], [3, 4, 5, 9], [9, 1, 2]])
def test_written_pages_read_back_the_same(numbers):
    assert references.numbers(references.written(numbers), 9) == numbers
