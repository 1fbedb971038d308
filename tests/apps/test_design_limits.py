import json
from dataclasses import asdict, fields

import pytest
from django.core.exceptions import ValidationError
from django.core.serializers.json import DjangoJSONEncoder
from django.urls import reverse

from apps.decisions import keys, seal
from apps.demo import samples
from apps.designs import limits, services
from apps.designs.limits import Limits
from apps.designs.models import Configuration
from apps.verifications.data_sheet import DataSheet

OPERATING = ["ceiling_m", "min_speed_mps", "link_range_m", "max_wind_mps", "flies_at_night"]


def register(cast, figures):
    design = services.register(
        actor=cast["applicant"], organisation=cast.manufacturer, name="Kite", **figures
    )
    return design.configurations.get()


def test_columns_groups_and_dataclass_name_the_same_figures():
    columns = {field.name for field in limits.LimitFields._meta.fields}
    assert columns == set(limits.NAMES) == {field.name for field in fields(Limits)}


@pytest.mark.parametrize(
    ("changes", "lacking"),
    [
        ({}, OPERATING),
        ({"aircraft_type": "multirotor"}, [name for name in OPERATING if name != "min_speed_mps"]),
        ({"kind": "parachute"}, []),
    ],
)
def test_page_requires_the_operating_limits_that_apply(cast, pages, changes, lacking):
    typed = samples.AIRFRAME | {"organisation": cast.manufacturer.pk, "name": "Kite"} | changes
    page = pages(cast["applicant"]).post(reverse("designs:register"), typed)
    errors = page.context["form"].errors if page.status_code == 400 else {}
    assert errors == {name: ["This field is required."] for name in lacking}


def test_api_takes_a_design_without_limits(cast, api):
    body = samples.AIRFRAME | {"organisation": str(cast.manufacturer.pk), "name": "Kite"}
    assert api(cast["applicant"]).post(reverse("api:design-list"), body, format="json").status_code == 201
    assert Configuration.objects.get(design__name="Kite").limits == Limits()


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"min_speed_mps": 22}, "min_speed_mps"),
        ({"ceiling_m": 3001}, "climb_ceiling_m"),
        ({"max_wind_mps": 61}, "max_wind_mps"),
        ({"glide_ratio": 0}, "glide_ratio"),
        ({"debris_radius_m": 13.8}, "debris_radius_m"),  # 600 m² is a circle of 13.82 m.
        ({"debris_area_m2": -1}, "debris_area_m2"),
        ({"has_parachute": None}, "has_parachute"),
        ({"breaks_up": True, "dense_fragment_mass_kg": 13}, "dense_fragment_mass_kg"),
    ],
)
def test_contradiction_is_refused_by_its_field(cast, changes, field):
    with pytest.raises(ValidationError) as refusal:
        register(cast, samples.FIXED_WING | changes)
    assert list(refusal.value.message_dict) == [field]


def test_component_has_no_limits(cast):
    with pytest.raises(ValidationError, match="Only an aircraft"):
        register(cast, samples.PARACHUTE | {"ceiling_m": 100})


def test_figures_that_do_not_apply_are_not_kept(cast):
    kept = register(cast, samples.FIXED_WING | {"aircraft_type": "rotorcraft", "has_parachute": False})
    assert (kept.min_speed_mps, kept.parachute_opening_time_s, kept.ceiling_m) == (None, None, 2500)


def test_limits_are_reviewed_signed_and_given_to_units(world, cast, pages, api):
    case = world.approved
    assert "Link range (m)</dt><dd>18,000" in pages(cast["reviewer"]).get(case.get_absolute_url()).text
    record = seal.check(case.decision.file.read(), keys.certificates_pem(cast.authority)).record
    assert record["terms"]["limits"]["ceiling_m"] == 2500
    page = pages(cast["planner"]).get(reverse("verifications:data-sheet", args=[case.pk]))
    assert "Least speed (m/s)</dt><dd>14" in page.text
    assert "Not verified" not in page.text
    sheet = api(cast["planner"]).get(reverse("api:data-sheet-detail", args=[case.pk])).json()
    assert (sheet["limits"]["max_wind_mps"], sheet["unverified_limits"]) == (12, [])


def test_stored_data_sheet_is_rebuilt_with_or_without_limits(world):
    sheet = DataSheet.of(world.approved)
    stored = json.loads(json.dumps(asdict(sheet), cls=DjangoJSONEncoder))
    assert DataSheet.from_json(stored) == sheet
    del stored["limits"]
    older = DataSheet.from_json(stored)
    assert older.unverified_limits == OPERATING
    [(_, lines)] = older.limits_in_words
    assert {value for _, value in lines} == {"Not verified"}
