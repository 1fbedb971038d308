"""What a design or a map knows is not asked, and cannot be made less safe."""

import math
import subprocess

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.urls import reverse

from apps.advice.selectors import mission_advice
from apps.checklists import selectors as checklists
from apps.checklists.services import attach
from apps.demo import samples
from apps.demo.stories import assessment_of
from apps.evidence.services import upload
from apps.missions import surveying, topics
from apps.missions.models import Mission
from apps.missions.services import planning
from tests.apps.test_mapped_missions import VOLUME_HEIGHT_M, change, corrected, route  # noqa: F401
from tests.world import fresh, work

# ruff: noqa: F811 (a fixture is used by its name)

AT_SEA = {"density_per_km2": 0.0, "adjacent_density_per_km2": 0.0, "tec": 6, "adjacent_tec": 6}
UNSAID = {"time_zone": ""} | dict.fromkeys(
    ["max_height_m", "by_night", "range_m", "over_assembly", "adjacent_assembly_size"]
)
SWARM = {
    **{"has_other_uas": True, "uas_count": 40, "uas_dimension_m": 2.8, "uas_speed_mps": 20.0},
    **{"uas_area_km2": 1.0, "uas_height_m": 100.0, "uas_same_operator": False, "uas_mitigated": False},
}


def refused(action, *args, **fields):
    with pytest.raises(ValidationError) as refusal:
        action(*args, **fields)
    return {name: " ".join(messages) for name, messages in refusal.value.message_dict.items()}


def terms_of(mission, name):
    return " ".join(assessment_of(mission).terms[name])


@pytest.fixture
def older_design(world):
    return world.stories.verification("Older design", "approved", samples.AIRFRAME)


def test_parachute_buffer_comes_from_the_verified_figures(change):
    """V × opening time + wind × H / descent, at the design's 2 s, 12 m/s and 4.2 m/s."""
    mission = change(termination="parachute")
    assert surveying.current(mission).result["widths"]["buffer_m"] == pytest.approx(
        48 + 12 * VOLUME_HEIGHT_M / 4.2
    )
    slower = change(descent_rate_mps=3.0)
    assert surveying.current(slower).result["widths"]["buffer_m"] == pytest.approx(
        48 + 12 * VOLUME_HEIGHT_M / 3
    )


@pytest.mark.parametrize(
    ("fields", "field", "figure"),
    [
        ({"termination": "parachute", "descent_rate_mps": 50.0}, "descent_rate_mps", "above 4.2"),
        ({"termination": "parachute", "opening_time_s": 0.1}, "opening_time_s", "below 2"),
        ({"termination": "glide", "glide_ratio": 1.0}, "glide_ratio", "below 10"),
        ({"speed_mps": 2.5, "ground_speed_mps": 2.0}, "speed_mps", "below 14"),
        ({"flight_height_m": 9000.0}, "flight_height_m", "above 2,500"),
        ({"wind_speed_mps": 13.0}, "wind_speed_mps", "above 12"),
        ({"range_m": 19_000.0}, "range_m", "above 18,000"),
        ({"range_m": 500.0}, "range_m", "at least 1,07"),
        ({"shapes": route(3.8, 4.4)}, "shapes", "link reaches 18,000"),
    ],
)
def test_verified_figure_cannot_be_made_less_safe(change, fields, field, figure):
    assert figure in refused(change, survey=False, **fields)[field]


def test_older_design_is_held_to_what_it_has_and_says_what_it_lacks(world, change, older_design):
    parachute = {"termination": "parachute", "opening_time_s": 2.0, "wind_speed_mps": 10.0}
    found = refused(change, verification=older_design, speed_mps=15.0, descent_rate_mps=50.0, **parachute)
    assert ("below 21" in found["speed_mps"], "above 4.5" in found["descent_rate_mps"]) == (True, True)

    mission = world.stories.mission(older_design, "authorised", wind_speed_mps=10.0)

    text = " ".join(
        subprocess.check_output(["pdftotext", "-", "-"], input=mission.decision.file.read()).decode().split()
    )
    assert "cannot hold it to them: Ceiling (m)" in text
    assert "no verified figure: strongest wind that you will fly in (m/s), 10" in text


def test_day_only_design_does_not_fly_at_night(world):
    design = world.stories.verification(
        "Day only", "approved", samples.FIXED_WING | {"flies_at_night": False}
    )
    assert "daylight" in refused(world.stories.mission, design, "described", by_night=True)["by_night"]


def test_inhabited_ground_is_not_international_waters(world, change):
    assert (
        "People live under"
        in refused(change, method="musra", tec=6, shapes=world.mapped.shapes, dataset=world.mapped.dataset)[
            "tec"
        ]
    )
    found = refused(world.stories.mission, world.approved, "described", tec=5, adjacent_tec=6)
    assert found.keys() == {"tec", "adjacent_tec"}
    assert world.stories.mission(world.approved, "described", **AT_SEA).tec == 6


@pytest.mark.parametrize(("observers", "fault"), [(0, "flight_mode"), (2, "observer_count"), (3, None)])
def test_long_route_is_in_sight_only_of_enough_observers(change, observers, fault):
    """It is 11 km long, and each person sees 490 × 2.8 + 30 = 1,402 m to either side: it takes four."""
    sight = {"flight_mode": "vlos", "uses_observers": bool(observers), "observer_count": observers or None}
    fields = {"shapes": route(4.023, 4.177), "range_m": 5600.0, "survey": False, **sight}
    assert math.ceil(0.154 * 71_550 / (2 * 1402)) == 4
    if fault:
        assert "1,402 m" in refused(change, **fields)[fault]
    else:
        assert change(**fields).observer_count == 3


def test_typed_mission_is_limited_in_height_speed_and_crowds(world):
    limits = terms_of(world.authorised, "limits")
    for limit in (
        "no higher than 120 m",
        "no faster than 30 m/s",
        "12 m/s of wind",
        "within 6,000 m",
        "daylight",
    ):
        assert limits.count(limit) == 1
    assert "assembly of people in the footprint" in limits


def test_released_client_need_not_give_the_new_answers_but_a_page_must(world, cast):
    mission = world.stories.mission(world.approved, "assessed", **UNSAID)
    assert "no higher than 2,500 m" in terms_of(mission, "limits")
    assert "assembly of people in the footprint" in terms_of(mission, "limits")
    assert "did not give these: Time zone; Top of the operational volume" in terms_of(mission, "cautions")
    with pytest.raises(ValidationError, match="Describe these first"):
        planning.request_assessment(actor=cast["planner"], mission=mission, on_a_page=True)


def test_typed_assembly_nearby_counts_for_musra_as_one_on_a_map_does(world):
    mission = world.stories.mission(world.approved, "assessed", adjacent_assembly_size=20_000.0)
    assert assessment_of(mission).inputs["musra-mission"]["adjacent"]["density_per_km2"] == 50_000


def test_words_alone_cut_no_collision_rate(world, cast):
    def collisions(mission):
        work(planning.request_assessment(actor=cast["planner"], mission=mission))
        result = assessment_of(mission).results["musra-mission"]
        return next(each["achieved"] for each in result["requirements"] if each["key"] == "mac")

    mission = world.stories.mission(world.approved, "answered", **SWARM)
    unmitigated = collisions(mission)
    claim = {
        "uas_mitigated": True,
        "uas_residual_factor": 1e-6,
        "uas_mitigation_basis": "We coordinate by phone",
    }
    planning.describe(actor=cast["planner"], mission=mission, version=0, **claim)
    assert collisions(mission) == unmitigated > 0


def test_correction_below_the_map_stands_beside_the_verdict_and_needs_evidence(world, cast, change):
    planner, mission = cast["planner"], change(method="musra", corrections=corrected(1, 4.07, 4.13))
    world.stories.answer(mission, planner)
    answer = mission.answers.get(checklist="departures")
    answer.attachments.all().delete()
    work(planning.request_assessment(actor=planner, mission=mission))
    cautions = terms_of(mission, "cautions")
    assert "highest density overflown from 12.5" in cautions
    assert "Counted. No evidence is attached." in cautions
    with pytest.raises(ValidationError, match="Attach evidence"):
        planning.submit(actor=planner, mission=mission, on_a_page=True)

    file = upload(actor=planner, case=mission, file=ContentFile(b"Nobody lives there.", "site-survey.txt"))
    attach(actor=planner, case=mission, evidence=file, keys=[("departures", "P.1")])
    work(planning.request_assessment(actor=planner, mission=mission))

    assert "Evidence: site-survey.txt." in terms_of(mission, "cautions")
    assert planning.submit(actor=planner, mission=mission, on_a_page=True).status == "submitted"


def test_high_ceiling_smooths_no_village_away_unless_the_flight_must_stay_high(world, cast, change):
    def densest(**heights):
        mission = change(method="musra", dataset=world.mapped.dataset, shapes=world.mapped.shapes, **heights)
        return mission, surveying.current(mission).population

    _, low = densest(flight_height_m=120.0)
    _, anywhere_below = densest(flight_height_m=800.0)
    mission, high = densest(min_altitude_m=780.0)

    assert [each.grid_size_m for each in (low, anywhere_below, high)] == [200, 200, 2000]
    assert anywhere_below.footprint.highest_density_per_km2 >= low.footprint.highest_density_per_km2
    work(planning.request_assessment(actor=cast["planner"], mission=mission))
    assert "fly at least 780 m above the ground" in terms_of(mission, "limits")


def test_contingency_volume_stays_under_the_ceiling_too(world, cast, change):
    with pytest.raises(ValidationError, match="The verified ceiling is 2,500 m"):
        planning.request_assessment(actor=cast["planner"], mission=change(flight_height_m=2500.0))


def test_other_aircraft_share_no_more_room_than_the_flight_has(world):
    """A range of 1,000 m covers 3.14 km²."""
    roomy = SWARM | {"range_m": 1000.0, "uas_area_km2": 500.0, "uas_height_m": 3000.0}
    found = refused(world.stories.mission, world.approved, "described", **roomy)
    assert ("3.141 km²" in found["uas_area_km2"], "120 m" in found["uas_height_m"]) == (True, True)


def test_typing_over_a_map_is_a_departure_from_it(world, cast, change):
    crowd = {
        "name": "Fair",
        "geometry": {"type": "Point", "coordinates": [4.1, 50.1]},
        "radius_m": 50,
        "people": 5000,
    }
    change(method="musra", has_assemblies=True, assemblies=[crowd])
    typed = {name: value for name, value in samples.mission().items() if name not in topics.BASICS.names}
    mission = change(ground_from="typed", **typed)
    work(planning.request_assessment(actor=cast["planner"], mission=mission))
    assert "to 35 people per km²" in terms_of(mission, "cautions")
    assert "the largest assembly from 5,000 people to none. No evidence" in terms_of(mission, "cautions")


def test_signer_is_told_of_a_dataset_that_the_unit_loaded_itself(world, cast, change):
    assert "loaded the population data itself" not in terms_of(world.mapped, "cautions")
    work(planning.request_assessment(actor=cast["planner"], mission=change()))
    assert "loaded the population data itself" in terms_of(world.mapped, "cautions")


def test_advice_against_a_crowd_nearby_moves_away_from_the_crowd(world, cast):
    crowded = {"adjacent_density_per_km2": 300.0, "adjacent_assembly_size": 20_000.0}
    advice = mission_advice(cast["planner"], world.stories.mission(world.approved, "assessed", **crowded))
    plan = next(way.plan for way in advice.ways if way.plan.change("adjacent_density"))
    assert advice.description(plan) == {"adjacent_density_per_km2": 300, "adjacent_assembly_size": 0}


def test_plan_that_climbs_above_the_typed_height_is_put_before_the_signer(world, cast, change):
    mission = change(shapes=route(heights_m={"take_off": 300.0}))
    work(planning.request_assessment(actor=cast["planner"], mission=mission))
    assert "climbs to 300 m above its take-off point" in terms_of(mission, "cautions")


def copy_of(world, like, **fields):
    basics = {name: value for name, value in samples.mission().items() if name in topics.BASICS.names}
    return planning.create(
        actor=world.cast["planner"],
        organisation=world.cast.unit,
        verification=world.approved,
        like=like,
        **basics | fields,
    )


def test_copy_takes_nothing_of_another_place_or_time(world):
    elsewhere = copy_of(world, world.authorised, location="Old town")
    assert (elsewhere.density_per_km2, elsewhere.adjacent_density_per_km2, elsewhere.tec) == (
        None,
        None,
        None,
    )
    assert (elsewhere.flight_mode, elsewhere.max_height_m) == ("bvlos", 120)
    assert copy_of(world, world.mapped, location="Old town").shapes == []

    again = copy_of(world, world.authorised)
    assert (again.density_per_km2, again.tec, again.over_assembly) == (35, 4, None)
    answered = set(again.answers.values_list("question", flat=True))
    of_one_flight = {
        e.question.number for e in checklists.entries(world.authorised) if e.question.of_place_and_time
    }
    assert {"M.3", "M.4", "M.5"} <= of_one_flight
    assert ("A.1" in answered, answered & of_one_flight) == (True, set())


def test_planner_must_say_that_a_scenarios_airspace_is_reserved(world):
    mission = copy_of(world, None, scenario=world.scenario, on_a_page=True)
    assert (world.scenario.tec, mission.tec, mission.adjacent_tec) == (8, None, 4)


def test_switching_away_and_back_loses_nothing(change):
    before = change()
    typed = change(ground_from="typed", method="musra")
    assert (typed.shapes, typed.dataset, typed.airspace_class) == ([], None, "")
    assert change(ground_from="map", method="both").snapshot(topics.FIELDS) == before.snapshot(topics.FIELDS)


def test_back_and_save_changes_the_mission_that_was_just_made(world, cast, pages):
    browser = pages(cast["planner"])
    address = browser.get(reverse("missions:create")).url
    basics = {name: value for name, value in samples.mission("Frist").items() if name in topics.BASICS.names}
    basics |= {"organisation": cast.unit.pk, "verification": world.approved.pk, "method": "musra"}
    count = Mission.objects.count()

    browser.post(address, basics)
    browser.post(address, basics | {"name": "First"})

    mission = Mission.objects.get(name="First")
    assert (Mission.objects.count(), fresh(mission).version) == (count + 1, 1)
    assert browser.get(address).url == mission.url("describe", "basics")
