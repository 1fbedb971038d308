"""What the applicant is told to prepare, and what submitting asks of them."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.audit.models import Event
from apps.checklists import selectors as checklists
from apps.checklists.services import attach, save_answer
from apps.demo import samples
from apps.demo.stories import defining_documents
from apps.evidence import reading
from apps.evidence.services import upload
from apps.verifications.models import DECLARATION
from apps.verifications.preparation import documents_to_prepare
from apps.verifications.services import application, review
from tests.pdfs import pdf_file
from tests.world import fresh


@pytest.fixture
def submit(world, cast, pages):
    def on_the_page(**data):
        data = {"authority": cast.authority.pk, "declared": "on"} | data
        data["defining_documents"] = defining_documents(world.draft)
        return pages(cast["applicant"]).post(world.draft.url("submit"), data)

    return on_the_page


@pytest.fixture
def submit_by_api(world, cast, api):
    address = reverse("api:verification-submit", args=[world.draft.pk])
    return lambda **data: api(cast["applicant"]).post(
        address, {"authority": cast.authority.pk} | data, format="json"
    )


def served(case):
    return {each.key: [e.question.number for e in each.entries] for each in documents_to_prepare(case)}


def test_documents_to_prepare_follow_what_the_design_is_asked(world):
    electric = served(world.draft)
    assert (electric["propulsion"], "daa" in electric) == (["7.1", "7.2", "7.3", "7.6.1"], False)
    assert served(world.stories.verification("Chute", "started", samples.PARACHUTE)) == {"impact": ["A.3.2"]}


def test_task_list_leads_to_the_documents_to_prepare(world, cast, pages):
    client, address = pages(cast["applicant"]), world.draft.url("prepare")
    assert address in client.get(world.draft.get_absolute_url()).text
    assert "The training syllabus for pilots and maintenance staff." in client.get(address).text


def test_scale_stands_beside_a_judgement(world, cast, pages):
    page = pages(cast["applicant"]).get(world.draft.url("section", "diac", "6")).text
    assert "<dt>0.3</dt><dd>It sets some limits for flight</dd>" in page


def test_api_says_what_evidence_a_question_wants(world, cast, api):
    address = f"/api/v1/verifications/{world.draft.pk}/questions/diac/11.4/"
    question = api(cast["applicant"]).get(address).json()
    assert "post-flight checklist" in question["evidence_wanted"]
    assert question["documents"] == ["flight_manual"]


def test_page_needs_the_declaration(world, submit):
    assert "Make the declaration before you submit." in submit(declared="").text
    assert fresh(world.draft).status == "draft"


def test_declaration_is_stored_and_audited(world, cast, submit):
    assert submit().status_code == 302
    case = fresh(world.draft)
    assert (case.declared_by, case.declared_at) == (cast["applicant"], case.submitted_at)
    recorded = Event.objects.filter(verb="verification.submitted").latest("id").after
    assert (recorded["declared_by"], recorded["declaration"]) == (str(cast["applicant"]), DECLARATION)


@pytest.mark.parametrize("body", [{}, {"declared": True}])
def test_api_declares_only_when_told_to(world, cast, pages, submit_by_api, body):
    reply = submit_by_api(**body).json()
    page = pages(cast["reviewer"]).get(world.draft.get_absolute_url()).text
    assert (f"By {cast['applicant'].name}" if body else "No declaration was made") in page
    assert (reply["status"], reply["declared_by"]) == (
        "submitted",
        str(cast["applicant"].pk) if body else None,
    )


def test_page_asks_for_the_flight_hours_and_the_api_does_not(world, cast, pages, submit, submit_by_api):
    version = checklists.entry(world.draft, "diac", "7.2").version
    rate = {"known": True, "rate": 4e-4}
    save_answer(actor=cast["applicant"], case=world.draft, key=("diac", "7.2"), values=rate, version=version)
    assert "Needs more detail" in pages(cast["applicant"]).get(world.draft.get_absolute_url()).text
    assert "These questions are not fully answered: 7.2." in submit().text
    assert submit_by_api().status_code == 200


def test_page_says_of_evidence_what_submitting_does(world, cast, pages, submit):
    def summary():
        return pages(cast["applicant"]).get(world.draft.url("submit")).text

    attachments = checklists.attachments(world.draft)
    attachments.filter(answer__question="1.1").delete()
    assert "They do not stop you" in summary()
    assert "Attach evidence before you submit" not in summary()
    attachments.delete()
    assert "They do not stop you" not in summary()
    assert "Attach evidence before you submit" in summary()
    assert submit().status_code == 400


@pytest.fixture
def miscited(world, cast):
    """Question 4.8 cites pages 400 to 410 of a file of 12, which no worker has read yet."""
    case, applicant = fresh(world.draft), cast["applicant"]
    file = upload(actor=applicant, case=case, file=pdf_file("link.pdf", *"abcdefghijkl"))
    attach(actor=applicant, case=case, evidence=file, keys=[("diac", "4.8")], pages="pp. 400-410")
    return file.source


MISCITED = "These questions cite pages that their files do not have: 4.8."


def test_page_waits_until_the_cited_files_are_read(submit, miscited):
    assert "until these files are read: link.pdf." in submit().text


def test_submitting_names_the_questions_whose_pages_are_not_in_the_file(submit, submit_by_api, miscited):
    reading.ensure_read(miscited)
    page, reply = submit(), submit_by_api()
    assert (page.status_code, reply.status_code) == (400, 400)
    assert MISCITED in page.text
    assert MISCITED in reply.text
    assert "Correct these citations" in page.text


@pytest.fixture
def reviewed_unread(world, cast, miscited):
    case = application.submit(actor=cast["applicant"], verification=world.draft, authority=cast.authority)
    world.stories.review(case := review.start_review(actor=cast["reviewer"], verification=case))
    return case


def test_pages_found_wrong_after_submitting_bar_a_recommendation_to_approve(cast, miscited, reviewed_unread):
    reading.ensure_read(miscited)
    recommend = {"actor": cast["reviewer"], "verification": reviewed_unread, "reason": "Read."}
    with pytest.raises(ValidationError, match=MISCITED):
        review.recommend(recommendation="approve", **recommend)
    review.recommend(recommendation="refuse", **recommend)
    assert fresh(reviewed_unread).status == "recommended"


def test_file_that_nobody_has_read_is_read_before_the_signature(world, cast, reviewed_unread):
    job = review.recommend(actor=cast["reviewer"], verification=reviewed_unread, **samples.RECOMMENDATION)
    world.stories.finish(job)
    with pytest.raises(RuntimeError, match=MISCITED):
        world.stories.approve(fresh(reviewed_unread))
    assert fresh(reviewed_unread).status == "recommended"
