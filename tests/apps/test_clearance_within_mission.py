"""A clearance says nothing that its mission contradicts, and tells its signer what nobody could check."""

import math
from datetime import time

import pypdfium2
import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

import uasrisk
from apps.checklists import selectors as checklists
from apps.checklists.services import save_answer
from apps.decisions.models import Assessment
from apps.demo import ranges as demo
from apps.maps import services as maps
from apps.missions.models import Mission
from apps.ranges import engine, residents, selectors
from apps.ranges.mission_sources import RequiredClearance
from apps.ranges.models import Clearance
from apps.ranges.services import preparation
from tests.apps import test_clearance_basis
from tests.apps.test_clearance_basis import as_released, assess, describe, edit
from tests.world import fresh

at_sea = test_clearance_basis.at_sea

TOXIC = {"has_dangerous_goods": True, "dangerous_goods_classes": [6]}
ALL_AROUND = [[-20.2, 44.9], [-19.8, 44.9], [-19.8, 45.1], [-20.2, 45.1], [-20.2, 44.9]]
RANGE_KM2 = 0.2 * 78.847 * 0.1 * 111.132
"""Of `at_sea`, by the lengths of a degree at 45° N."""


def state(mission, **fields):
    Mission.objects.filter(pk=mission.pk).update(**fields)


def correct(mission, density):
    area = {"type": "Polygon", "coordinates": [ALL_AROUND]}
    state(mission, corrections=[{"name": "", "area": area, "density_per_km2": density, "reason": "Counted"}])


def public(assessment):
    return assessment.inputs["range-risk"]["people_by_category"]["public"]


def cautions(assessment):
    return "\n".join(assessment.terms["cautions"])


def limits(case, assessment):
    return "\n".join(engine.limits(fresh(case), assessment))


def signed(world, case):
    preparation.submit(actor=world.cast["planner"], clearance=fresh(case))
    demo.clear(world.stories, case)
    pdf = pypdfium2.PdfDocument(fresh(case).decision.file.read())
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pdf).split())


def post(client, case, topic, **typed):
    url = case.url("describe", topic)
    shown = {field.name: field.value() for field in client.get(url).context["form"]}
    return client.post(url, {name: value for name, value in (shown | typed).items() if value is not None})


def test_villages_on_the_missions_map_count_as_public(world, at_sea, pages):
    assert at_sea.range.public == 0

    assessment = assess(world, at_sea)

    assert public(assessment) >= 700 + 300
    assert assessment.inputs["danger-area"]["range"]["people"]["public"] == public(assessment)
    assert engine.verdict(fresh(at_sea), assessment) == "not_acceptable"
    page = pages(world.cast["commander"]).get(at_sea.get_absolute_url()).text
    assert f"counts {public(assessment):,} people on the range" in page


def test_corrections_and_assemblies_count_and_a_higher_typed_number_stands(world, at_sea):
    correct(world.mapped, 10)
    assert public(assess(world, at_sea)) == pytest.approx(10 * RANGE_KM2, rel=0.002)

    correct(world.mapped, 0)
    fair = {"geometry": {"type": "Point", "coordinates": [-20, 45.01]}, "radius_m": 50, "people": 400}
    state(world.mapped, assemblies=[fair])
    assessment = assess(world, at_sea)
    assert public(assessment) == 400
    assert "corrections" in cautions(assessment)

    type(at_sea.range).objects.filter(pk=at_sea.range_id).update(public=500)
    assert public(assess(world, at_sea)) == 500


def test_ground_that_the_map_does_not_know_is_named(world, at_sea):
    corners = [[-20.5, 44.95], [-19.9, 44.95], [-19.9, 45.05], [-20.5, 45.05], [-20.5, 44.95]]
    boundary = {"type": "Polygon", "coordinates": [corners]}
    type(at_sea.range).objects.filter(pk=at_sea.range_id).update(boundary=boundary)
    assert "does not know" in cautions(assess(world, at_sea))


def test_change_to_the_missions_map_reaches_the_clearance(world, at_sea):
    correct(world.mapped, 0)
    assess(world, at_sea)
    signed(world, at_sea)
    assert selectors.review_reasons(fresh(at_sea)) == []

    state(world.mapped, corrections=[])
    assert selectors.review_reasons(fresh(at_sea)) == ["The mission's map of the population has changed."]

    correct(world.mapped, 0)
    maps.withdraw(actor=world.cast["reviewer"], dataset=world.mapped.dataset, reason="Wrong census")
    assert "is withdrawn" in fresh(at_sea).flags[0]


def test_upgrade_flags_a_clearance_that_left_out_the_maps_people(world, at_sea, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(uasrisk, "__version__", "0.1.0")
        earlier.setattr(residents, "count", lambda mission, area: None)
        assess(world, at_sea)
        signed(world, at_sea)
    as_released(fresh(at_sea))
    Clearance.objects.filter(pk=at_sea.pk).update(height_m=80)

    assert Assessment.objects.get(case=at_sea).engine_version == "0.1.0"
    assert any("would now be worse" in reason for reason in selectors.review_reasons(fresh(at_sea)))


def test_typed_density_that_the_range_denies_is_a_caution(world):
    case = world.clearance_assessed
    assert "35 people per km²" in cautions(assess(world, case))

    state(world.planned, density_per_km2=0, over_assembly=True)
    assert selectors.stale_because(fresh(case))
    text = cautions(assess(world, case))
    assert ("people per km²" in text, "an assembly" in text) == (False, True)


def test_speed_limit_is_the_missions_and_the_areas_keep_the_designs(world):
    case = world.clearance_assessed
    before = assess(world, case).results["danger-area"]["footprint_m"]
    edit(world, world.planned, speed_mps=22.0)
    assert selectors.stale_because(fresh(case)) == ["The mission has changed its speed."]

    assessment = assess(world, case)

    assert "no faster than 22 m/s" in limits(case, assessment)
    assert assessment.results["danger-area"]["footprint_m"] == before


def test_launch_radius_is_held_to_the_mission(world, at_sea):
    # The far end of the route is 0.052° east and 0.01° north of the site: 4,248 m, and 30 m more to its edge.
    with pytest.raises(ValidationError, match=r"flying_radius_m.*4,27\d m"):
        describe(world, at_sea, flying_radius_m=4300)
    with pytest.raises(ValidationError, match=r"flying_radius_m.*6,000 m"):
        describe(world, world.clearance_assessed, flying_radius_m=6001)

    text = limits(at_sea, assess(world, at_sea))
    assert "within the mission's flight geography from launch to recovery" in text
    assert "within 6,000 m of the control station" in text


def test_flight_is_no_longer_than_the_missions_hours(world):
    state(world.planned, starts_at=time(23, 30), ends_at=time(0, 30))
    with pytest.raises(ValidationError, match="only 1 h"):
        assess(world, world.clearance_assessed)


def test_place_that_could_not_be_checked_is_told_to_the_signer_and_printed(world, pages):
    case = world.clearance_assessed
    edit(world, world.planned, location="Port Faraway")
    assess(world, case)
    preparation.submit(actor=world.cast["planner"], clearance=fresh(case))
    officer = pages(world.cast["range_safety_officer"])
    for url in (case.get_absolute_url(), case.url("clear")):
        assert "could not check that “Port Faraway” is on this range" in officer.get(url).text

    demo.clear(world.stories, case)

    pdf = pypdfium2.PdfDocument(fresh(case).decision.file.read())
    text = " ".join(" ".join(page.get_textpage().get_text_range() for page in pdf).split())
    assert "location is “Port Faraway”" in text
    assert "could not check that “Port Faraway” is on this range" in text


def test_place_that_was_checked_needs_no_such_caution(world, at_sea):
    edit(world, world.planned, location="52°03'N 5°05'E")
    for case in (world.clearance_assessed, at_sea):
        assert "could not check" not in cautions(assess(world, case))


@pytest.mark.parametrize("chance", [0, 1e-9])
def test_nobody_is_sure_to_get_clear(world, pages, chance):
    case = world.clearance_assessed
    reply = post(pages(world.cast["planner"]), case, "people-and-weapons", not_clearing_probability=chance)
    assert list(reply.context["form"].errors) == ["not_clearing_probability"]

    describe(world, case, not_clearing_probability=chance)
    assessment = assess(world, case)

    assert assessment.inputs["range-risk"]["parachute"]["not_clearing_probability"] == 0.01
    assert "takes 0.01" in cautions(assessment)


def test_nobody_reacts_in_no_time(world):
    describe(world, world.clearance_assessed, reaction_time_s=0)
    termination = assess(world, world.clearance_assessed).inputs["danger-area"]["termination"]
    assert termination["reaction_time_s"] == 1


@pytest.mark.parametrize("reach", [{}, {"goods_radius_m": 0}])
def test_goods_whose_reach_is_not_given_are_not_cleared(world, api, reach):
    case = world.clearance_assessed
    edit(world, world.planned, **TOXIC)
    body = {"version": fresh(case).version, "has_weapons": False, **reach}
    reply = api(world.cast["planner"]).patch(reverse("api:clearance-detail", args=[case.pk]), body)
    assert reply.status_code == 200

    assessment = assess(world, case)

    assert "Carry no explosives or other dangerous goods." in limits(case, assessment)
    assert "dangerous goods of class 6, but their reach was not given" in cautions(assessment)


def test_pages_ask_for_the_reach_of_goods(world, pages):
    case, client = world.clearance_assessed, pages(world.cast["planner"])
    edit(world, world.planned, **TOXIC)
    for typed in ("", "0"):
        reply = post(client, case, "people-and-weapons", goods_radius_m=typed)
        assert list(reply.context["form"].errors) == ["goods_radius_m"]
    assert "People and weapons" in client.post(case.url("assess")).context["form"].errors["__all__"][0]

    post(client, case, "people-and-weapons", goods_radius_m="100")
    assessment = assess(world, case)

    assert assessment.inputs["range-risk"]["debris_area_m2"] == pytest.approx(math.pi * 100**2)
    assert "but dangerous goods of class 6." in limits(case, assessment)


def test_launch_hazards_that_stop_an_assessment_are_named_with_what_to_do(world):
    case = demo.clearance(world.stories, world.planned, world.range, "described")
    noise = next(entry for entry in checklists.entries(case) if entry.question.number == "3.2.d")
    values = {"assessed": False, "acoustic_m": 50}
    save_answer(actor=world.cast["planner"], case=case, key=noise.key, values=values, version=0)

    with pytest.raises(ValidationError) as refusal:
        assess(world, case)

    unanswered, unmet = refusal.value.messages
    assert "“Launch hazards”" in unanswered
    assert ("3.2.b Mechanical failure" in unanswered, "Noise" in unanswered) == (True, False)
    assert "3.2.d Noise" in unmet
    assert "“Has the noise of the engine and launcher been measured?”" in unmet


def test_reaction_is_no_quicker_than_the_missions(world, at_sea):
    state(world.mapped, reaction_time_s=5)
    with pytest.raises(ValidationError, match="cannot be below 5, the figure from the mission"):
        assess(world, at_sea)

    describe(world, at_sea, reaction_time_s=None)

    assert assess(world, at_sea).inputs["danger-area"]["termination"]["reaction_time_s"] == 5


def test_density_typed_for_a_gap_counts_on_the_range(world, at_sea):
    area = at_sea.range.as_input()
    area["boundary"] = {
        "type": "Polygon",
        "coordinates": [[[x - 3, y] for x, y in area["boundary"]["coordinates"][0]]],
    }
    state(world.mapped, footprint_gap_per_km2=2)
    assert residents.count(fresh(world.mapped), area).people == pytest.approx(2 * RANGE_KM2, abs=1.5)


def test_more_people_under_a_typed_mission_flag_its_clearance(world):
    case = world.clearance_assessed
    assess(world, case)
    signed(world, case)
    edit(world, case.mission, density_per_km2=36)
    assert fresh(case).flags == ["The mission now flies over more people."]


def test_clearance_without_the_missions_goods_is_not_the_one_that_a_policy_requires(world, pages):
    case = world.clearance_assessed
    edit(world, world.planned, **TOXIC)
    assess(world, case)
    signed(world, case)

    assert selectors.review_reasons(fresh(case)) == []
    assert not RequiredClearance(fresh(world.planned)).is_met()
    page = pages(world.cast["commander"]).get(world.planned.get_absolute_url()).text
    assert "no clearance is in force that covers its dangerous goods" in page
