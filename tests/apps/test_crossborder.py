import math

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.audit.models import Event
from apps.checklists import selectors as checklists
from apps.core.errors import ConflictError
from apps.crossborder.services import host, unit
from apps.decisions import keys, seal
from apps.decisions.selectors import current_assessment
from apps.demo import samples
from apps.demo.abroad import referral
from apps.demo.stories import assessment_of
from apps.missions.services import command, planning
from apps.policy import selectors as policies
from apps.policy.models import Policy
from apps.verifications.services import validity
from tests.world import fresh, work


def result_of(case):
    return assessment_of(case).results["musra-mission"]


def authorise(world, case):
    return host.authorise(actor=world.abroad["approver"], referral=case, assessment=assessment_of(case).pk)


def test_host_signs_with_its_own_key_and_names_the_home_verification(world):
    pdf = world.permitted.decision.file.read()
    record = seal.check(pdf, keys.certificates_pem(world.abroad.authority)).record
    assert (record["outcome"], record["assessment"]["policy"]["nation"]) == ("authorised", "XB")
    assert record["terms"]["design"]["sha256"] == world.approved.decision.sha256
    assert record["terms"]["recognised"] is True


def test_host_assesses_under_its_own_policy(world):
    """A hundredth of the tolerated risk asks for ln(100) / 0.069 more points (MUSRA eqs 5 and 6)."""
    current = policies.current("XB")
    stricter = current.document["musra"] | {"p_kill": current.values.musra.p_kill / 100}
    Policy.objects.create(
        nation="XB", number=current.number + 1, document=current.document | {"musra": stricter}
    )

    case = referral(world.stories, world.planned, world.abroad, "assessed")

    assert result_of(case)["rdis"] - result_of(world.planned)["rdis"] == pytest.approx(math.log(100) / 0.069)
    assert result_of(world.planned)["verdict"] == "acceptable"
    with pytest.raises(ConflictError, match="fails its assessment"):
        authorise(world, case)


def test_unrecognised_verification_counts_for_nothing(world):
    work(
        host.rule_on_recognition(
            actor=world.abroad["reviewer"], referral=world.hosted, recognised=False, reason="No"
        )
    )
    given = assessment_of(world.hosted).inputs["musra-mission"]
    assert (given["dis"], given["cs"], given["aircraft"]["reduced_impact_speed_mps"]) == (0, 0, None)
    assert result_of(world.hosted)["verdict"] != "acceptable"


def test_operational_checklist_needs_evidence_abroad(world, cast):
    case = referral(world.stories, world.planned, world.abroad, "prepared")
    with pytest.raises(ValidationError, match=r"needs evidence for these questions: A\.1"):
        unit.send(actor=cast["planner"], referral=case)


def test_host_sees_the_copy_and_nothing_behind_it(world, cast, pages):
    mission = world.hosted.mission
    planning.describe(actor=cast["planner"], mission=mission, version=mission.version, purpose="Later secret")
    browser = pages(world.abroad["reviewer"])

    page = browser.get(world.hosted.get_absolute_url()).text

    assert "Photograph the sea defences" in page
    assert "Later secret" not in page
    assert str(mission.pk) not in page
    hidden = [mission.get_absolute_url(), world.approved.get_absolute_url()]
    hidden.append(reverse("verifications:data-sheet", args=[world.approved.pk]))
    assert {browser.get(url).status_code for url in hidden} == {404}
    assert "The mission has changed" in pages(cast["planner"]).get(world.hosted.get_absolute_url()).text


def test_question_voids_the_assessment_until_it_is_answered(world, cast):
    case = host.ask(actor=world.abroad["reviewer"], referral=world.hosted, text="Which frequency?")
    assert current_assessment(case) is None
    with pytest.raises(ConflictError):
        authorise(world, case)
    case = unit.answer(actor=cast["planner"], referral=case, text="2.4 GHz")
    assert (case.status, case.queries.get().answer) == ("submitted", "2.4 GHz")


def test_home_suspension_invalidates_the_hosts_authorisation_without_its_reasons(world, cast):
    job = authorise(world, world.hosted)
    validity.suspend(actor=cast["approver"], verification=world.approved, reason="Cracked spar")

    assert [fresh(case).status for case in (world.permitted, world.hosted)] == ["invalidated"] * 2
    assert work(job).status == "failed"
    told = [news.text for news in world.abroad["approver"].notifications.all()]
    assert any(text.startswith(f"{world.permitted} is invalidated") for text in told)
    assert "Cracked spar" not in str(told)


def test_cancelling_the_mission_withdraws_its_case_without_the_reasons(world, cast):
    command.cancel(actor=cast["planner"], mission=world.permitted.mission, reason="Crew is needed elsewhere")

    assert fresh(world.permitted).status == "withdrawn"
    assert f"{world.permitted} is withdrawn. The mission is cancelled." in [
        n.text for n in world.abroad["reviewer"].notifications.all()
    ]
    assert "elsewhere" not in str(list(Event.objects.filter(chain=world.permitted.pk).values("after")))


def test_one_live_case_for_each_host_and_none_at_home(world, cast):
    with pytest.raises(ConflictError, match="already takes this mission"):
        unit.prepare(actor=cast["planner"], mission=world.hosted.mission, authority=world.abroad.authority)
    with pytest.raises(ValidationError, match="another nation"):
        unit.prepare(actor=cast["planner"], mission=world.planned, authority=cast.authority)


def test_both_methods_travel(world):
    mission = world.stories.mission(world.approved, "assessed", density_per_km2=12.0, **samples.SORA)
    case = referral(world.stories, mission, world.abroad, "authorised")
    assert assessment_of(case).results["sora-mission"]["verdict"] == "acceptable"
    assert not any(entry.awaits_evidence for entry in checklists.entries(case))
