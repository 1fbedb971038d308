"""What the applicant is told to prepare, and what submitting asks of them."""

import pytest
from django.urls import reverse

from apps.audit.models import Event
from apps.checklists import selectors as checklists
from apps.checklists.services import save_answer
from apps.demo import samples
from apps.verifications.models import DECLARATION
from apps.verifications.preparation import documents_to_prepare
from tests.world import fresh


@pytest.fixture
def submit(world, cast, pages):
    def on_the_page(**data):
        data = {"authority": cast.authority.pk, "declared": "on"} | data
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
def test_api_declares_only_when_told_to(cast, submit_by_api, body):
    reply = submit_by_api(**body).json()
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
