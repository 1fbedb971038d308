import hashlib
import json
from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from apps.cases.models import Case, Sheet, parent_link
from apps.core.limits import LONG_TEXT
from apps.core.models import Record, VerbatimJSONField, quantity
from apps.maps.models import Dataset
from apps.missions import choices
from apps.missions.workflow import Status, Workflow
from apps.verifications.data_sheet import DataSheet
from apps.verifications.models import Verification
from uasrisk.geo.population.assessment import PopulationAssessment
from uasrisk.geo.volumes import Volumes

_SHELTER_HELP = (
    "Such as a site inspection, an agreement with local authorities, or data for that time of day."
)

_GAP_HELP = "Needed only where the dataset has no value. Give the highest that any of that ground has."

# A field stays empty until its topic is described: `topics.py` says which are then required.


def number(label: str, lowest: float, highest: float, help_text: str = "") -> Any:
    return quantity(label, lowest, highest, null=True, blank=True, help_text=help_text)


def yes_no(label: str, help_text: str = "") -> Any:
    return models.BooleanField(label, null=True, blank=True, help_text=help_text)


def text(label: str, help_text: str = "") -> Any:
    return models.TextField(label, blank=True, max_length=LONG_TEXT, help_text=help_text)


def one_of(label: str, options: Any, help_text: str = "") -> Any:
    return models.CharField(label, max_length=20, choices=options, blank=True, help_text=help_text)


def listed(label: str, help_text: str = "") -> Any:
    return VerbatimJSONField(label, default=list, blank=True, help_text=help_text)


def digest(data: Any) -> str:
    """The SHA-256 of JSON data, in which 1 and 1.0 are the same number."""
    return hashlib.sha256(
        json.dumps(json.loads(json.dumps(data), parse_int=float), sort_keys=True).encode()
    ).hexdigest()


def flight_terms(location: str, starts_on: date, design: DataSheet) -> dict[str, Any]:
    """No decision reaches back before the day on which it is signed."""
    return {
        "location": location,
        "valid_from": max(starts_on, timezone.localdate()).isoformat(),
        "design": {
            "decision": design.decision,
            "sha256": design.decision_sha256,
            "conditions": design.conditions,
        },
    }


class Mission(Case):
    case_ptr = parent_link()
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT, db_index=True)
    version = models.PositiveIntegerField(default=0, editable=False)
    """Counts changes to the description, so that two planners cannot overwrite each other unawares."""

    name = models.CharField("name of the mission", max_length=120)
    verification = models.ForeignKey(
        Verification,
        models.PROTECT,
        related_name="missions",
        verbose_name="verified design",
        help_text="Its scores come from the verification.",
    )
    method = models.CharField(
        "assess it by", max_length=10, choices=choices.Method, default=choices.Method.MUSRA
    )
    ground_from = models.CharField(
        "take the population from",
        max_length=10,
        choices=choices.GroundFrom,
        default=choices.GroundFrom.TYPED,
    )
    location = models.CharField(max_length=200, help_text="The name of the area, or its coordinates.")
    starts_on = models.DateField("first day")
    ends_on = models.DateField("last day")
    purpose = text("purpose")

    dataset = models.ForeignKey(
        Dataset, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="population dataset"
    )
    shapes = listed(
        "shapes of the flight",
        "The flight geography is where you plan to fly. The contingency volume and the ground risk buffer are "
        "worked out around it; an area that you mark as one of them is added.",
    )
    shape_notes = listed("notes on the flight files")

    flight_height_m = number(
        "top of the flight geography (m above ground)",
        0.1,
        30_000,
        "Above the ground beneath the aircraft, not above the take-off point or the sea.",
    )
    speed_mps = number("highest speed that you will fly (m/s)", 0.1, 1000)
    route_half_width_m = number(
        "width of the flight geography to each side of a route or point (m)", 1, 500_000
    )
    ground_speed_mps = number(
        "slowest ground speed along the routes (m/s)",
        0.1,
        1000,
        "This gives the time spent over each density.",
    )
    altimeter = one_of("height is measured by", choices.Altimeter)
    reaction_time_s = number(
        "time to react to leaving the flight geography (s)", 1, 120, "Left empty, it is 1 second."
    )
    termination = one_of(
        "how the flight ends if the aircraft leaves the contingency volume",
        choices.Termination,
        "This sets the width of the ground risk buffer.",
    )
    glide_ratio = number("glide ratio", 1, 100, "The metres flown for each metre lost.")
    opening_time_s = number("time for the parachute to open (s)", 0.01, 60)
    descent_rate_mps = number("slowest rate of descent under it (m/s)", 0.1, 50)
    wind_speed_mps = number("strongest wind that you will fly in (m/s)", 0, 100)

    has_assemblies = yes_no(
        "Will there be an assembly in the footprint, or within 1 km of the operational volume?",
        "A crowd so dense that people cannot move away. No dataset shows these, so you mark them next.",
    )
    footprint_gap_per_km2 = number(
        "density of unknown ground in the footprint (people per km²)", 0, 1e7, _GAP_HELP
    )
    footprint_gap_reason = text("reason for that density in the footprint")
    adjacent_gap_per_km2 = number(
        "density of unknown ground in the adjacent area (people per km²)", 0, 1e7, _GAP_HELP
    )
    adjacent_gap_reason = text("reason for that density in the adjacent area")
    assemblies = listed("assemblies")
    corrections = listed("corrections to the map")

    density_per_km2 = number(
        "population density (people per km²)",
        0,
        1e7,
        "The highest in the operational volume and its buffer. As a guide: under 1 where only those taking part "
        "are present, up to 300 in the countryside, and 3300 to 15000 in towns.",
    )
    density_source = text("source of this figure", "Name the census or survey, and its year.")
    controlled_ground = yes_no("Is everybody who takes no part kept out of this ground?")
    over_assembly = yes_no("Is there an assembly on it: a crowd so dense that people cannot move away?")
    claims_shelter = yes_no("Do you count on some of these people being indoors?")
    sheltered_percent = number("share indoors during the flight (%)", 0, 100)
    shelter_basis = text("evidence for this share", _SHELTER_HELP)
    has_peak = yes_no(
        "Does the route briefly cross denser ground that you want to leave out?",
        "MUSRA allows this for a short time. It becomes a limit on the decision.",
    )
    reference_density_per_km2 = number(
        "highest density of the rest of the route (people per km²)",
        0,
        1e7,
        "The map gives the time over denser ground. This cannot be lower than where a route starts or ends.",
    )
    peak_density_per_km2 = number("density of that ground (people per km²)", 0, 1e7)
    peak_minutes = number("time over it (minutes)", 0.01, 100_000)
    flight_minutes = number("length of the whole flight (minutes)", 0.01, 100_000)
    peak_includes_take_off_or_landing = yes_no("Does the aircraft take off or land there?")

    adjacent_density_per_km2 = number("highest population density nearby (people per km²)", 0, 1e7)
    adjacent_mean_density_per_km2 = number("mean population density nearby (people per km²)", 0, 1e7)
    adjacent_density_source = text("source of the density")
    adjacent_assembly_size = number(
        "largest assembly within 1 km (people)",
        0,
        1e8,
        "The most people who gather outdoors. Enter 0 if none do.",
    )
    adjacent_mostly_sheltered = yes_no(
        "Are most people nearby under a roof that would stop this aircraft?", "For SORA."
    )
    adjacent_claims_shelter = yes_no(
        "Do you count on some of these people being indoors?", "For MUSRA. A share indoors needs evidence."
    )
    adjacent_sheltered_percent = number("share indoors during the flight (%)", 0, 100)
    adjacent_shelter_basis = text("evidence for this share", _SHELTER_HELP)

    flight_mode = one_of("how it is flown", choices.FlightMode)
    uses_observers = yes_no("Does the pilot rely on observers to keep it in sight?")
    tec = models.PositiveSmallIntegerField("airspace flown in", choices=choices.TECS, null=True, blank=True)
    adjacent_tec = models.PositiveSmallIntegerField(
        "busiest airspace next to it", choices=choices.TECS, null=True, blank=True
    )

    max_height_m = number("top of the operational volume (m above ground)", 0.1, 30_000)
    airspace_class = one_of("airspace class", choices.AIRSPACE_CLASSES, "Classes A to E are controlled.")
    segregated = yes_no("Is the airspace segregated, or a kind where crewed aircraft do not fly?")
    airport_environment = yes_no("Is it near an airport or a heliport?")
    transponder_zone = yes_no("Is it a Mode S veil or a transponder mandatory zone?")
    urban = yes_no("Is it over a town or city?")
    above_fl600 = yes_no("Does the whole flight stay above flight level 600?")
    traffic_density_rating = models.PositiveSmallIntegerField(
        "demonstrated traffic density rating",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(5)],
        help_text="From 1, the quietest, to 5. Give one only if a traffic study shows it.",
    )

    igrc_route = one_of("route to the intrinsic ground risk class", choices.IgrcRoute)
    critical_area_model = one_of("critical area by", choices.CriticalAreaModel)
    min_altitude_m = number(
        "lowest altitude, apart from take-off and landing (m)",
        0.1,
        30_000,
        "A rotorcraft needs this for the high impact angle model. It can become a limit on the decision.",
    )
    m1a = one_of("M1(A), sheltering", choices.robustness("low", "medium"), "Most people are under a roof.")
    m1b = one_of(
        "M1(B), operational restrictions",
        choices.robustness("medium", "high"),
        "Flights keep to times and places with fewer people.",
    )
    m1c = one_of("M1(C), ground observation", choices.robustness("low"), "The crew steers away from people.")
    m2 = one_of("M2, reduced impact", choices.robustness("medium", "high"), "Such as by a parachute.")
    containment_method = one_of("containment by", choices.ContainmentMethod)

    people_on_board = yes_no("Does the aircraft carry people?")
    has_dangerous_goods = yes_no("Does it carry dangerous goods or explosives?")
    dangerous_goods_classes = ArrayField(
        models.PositiveSmallIntegerField(choices=choices.DANGEROUS_GOODS),
        verbose_name="United Nations classes carried",
        default=list,
        blank=True,
    )
    explosive_auw_kg = number("all-up weight of the munitions (kg)", 0.001, 100_000, "With their packaging.")
    explosives_contained = yes_no("Does a certified container hold the blast in a crash?")

    has_other_uas = yes_no("Do other unmanned aircraft fly in the same volume at the same time?")
    uas_count = models.PositiveIntegerField(
        "number of aircraft, yours included",
        null=True,
        blank=True,
        validators=[MinValueValidator(2), MaxValueValidator(100_000)],
    )
    uas_dimension_m = number(
        "their typical dimension (m)", 0.01, 500, "Your own aircraft's counts if it is larger."
    )
    uas_speed_mps = number("their average speed (m/s)", 0.1, 1000)
    uas_area_km2 = number("area that they share (km²)", 1e-6, 1e7)
    uas_height_m = number("height band that they share (m)", 1, 100_000)
    uas_same_operator = yes_no("Does your unit operate all of them?")
    uas_least_reliable = models.ForeignKey(
        Verification,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="least reliable of the other designs",
        help_text="Leave this empty if one of them is not verified. It then counts as having a score of 0.",
    )
    uas_mitigated = yes_no("Does coordination, or a detect-and-avoid system, keep them apart?")
    uas_residual_factor = number("share of collisions that remains", 1e-6, 1, "0.1 is a tenfold cut.")
    uas_mitigation_basis = text("evidence for this share")

    REFERENCE_LETTERS = "M"
    EDIT = Workflow.EDIT

    class Meta:
        ordering = ["-updated_at"]

    def __str__(self) -> str:
        return f"{self.reference}: {self.name}"

    @cached_property
    def data_sheet(self) -> DataSheet:
        return DataSheet.of(self.verification)

    def sheets(self) -> list[Sheet]:
        from apps.missions import methods  # It reads this model.

        return methods.sheets(self)

    def terms(self) -> dict[str, Any]:
        return flight_terms(self.location, self.starts_on, self.data_sheet)

    def uses(self, method: str) -> bool:
        return self.method in (method, choices.Method.BOTH)

    @property
    def on_map(self) -> bool:
        return self.ground_from == choices.GroundFrom.MAP

    @property
    def flown_shapes(self) -> list[dict[str, Any]]:
        return [shape for shape in self.shapes if shape["role"] == "flight_geography"]

    def sora_aircraft(self) -> dict[str, Any]:
        """As SORA's calculators take it, the one for volumes included."""
        aircraft = self.data_sheet.aircraft
        return {
            "type": "lighter_than_air" if aircraft["type"] == "airship" else aircraft["type"],
            "dimension_m": aircraft["dimension_m"],
            "mtom_kg": aircraft["mtom_kg"],
            "max_speed_mps": self.data_sheet.max_speed_mps,
        }

    def snapshot(self, fields: Iterable[str]) -> dict[str, Any]:
        """Shapes can be megabytes long, and two datasets can have the same name."""
        values = super().snapshot(fields)
        for name in values.keys() & {"shapes", "assemblies", "corrections"}:
            if values[name]:
                values[name] = f"{len(values[name])}, with SHA-256 {digest(values[name])}"
        if "dataset" in values and self.dataset:
            values["dataset"] = f"{self.dataset}, {self.dataset.pk}"
        return values


class Survey(Record):
    """A mission's volumes and the people in them, as the worker last worked them out."""

    mission = models.OneToOneField(Mission, models.PROTECT, related_name="+")
    inputs_sha256 = models.CharField(max_length=64)
    engine_version = models.CharField(max_length=30)
    volumes = VerbatimJSONField()
    result = VerbatimJSONField()

    def __str__(self) -> str:
        return f"Survey of {self.mission.reference}"

    @cached_property
    def outlines(self) -> Volumes:
        return Volumes.model_validate(self.volumes)

    @cached_property
    def population(self) -> PopulationAssessment:
        return PopulationAssessment.model_validate(self.result["population"] | {"trace": []})
