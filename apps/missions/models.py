from functools import cached_property
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.cases.models import Case, Sheet, parent_link
from apps.core.limits import LONG_TEXT
from apps.core.models import quantity
from apps.missions.workflow import Status, Workflow
from apps.verifications.data_sheet import DataSheet
from apps.verifications.models import Verification
from uasrisk.musra.air import AIRSPACES

TECS = [(tec, f"{text} (TEC {tec})") for tec, text in AIRSPACES.items()]
DANGEROUS_GOODS = [
    (1, "Class 1: explosives"),
    (2, "Class 2: gases"),
    (3, "Class 3: flammable liquids"),
    (4, "Class 4: flammable solids"),
    (5, "Class 5: oxidising substances"),
    (6, "Class 6: toxic or infectious substances"),
    (7, "Class 7: radioactive material"),
    (8, "Class 8: corrosives"),
    (9, "Class 9: other dangerous goods"),
]
_SHELTER_HELP = (
    "Such as a site inspection, an agreement with local authorities, or data for that time of day."
)


class FlightMode(models.TextChoices):
    VLOS = "vlos", "Within sight of the pilot or an observer (VLOS)"
    BVLOS = "bvlos", "Beyond visual line of sight (BVLOS)"


# A field stays empty until its topic is described: `topics.py` says which are then required.


def number(label: str, lowest: float, highest: float, help_text: str = "") -> Any:
    return quantity(label, lowest, highest, null=True, blank=True, help_text=help_text)


def yes_no(label: str, help_text: str = "") -> Any:
    return models.BooleanField(label, null=True, blank=True, help_text=help_text)


def text(label: str, help_text: str = "") -> Any:
    return models.TextField(label, blank=True, max_length=LONG_TEXT, help_text=help_text)


class Mission(Case):
    case_ptr = parent_link()
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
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
    location = models.CharField(max_length=200, help_text="The name of the area, or its coordinates.")
    starts_on = models.DateField("first day")
    ends_on = models.DateField("last day")
    purpose = text("purpose")

    density_per_km2 = number(
        "population density (people per km²)",
        0,
        1e7,
        "The highest in the operational volume and its buffer. As a guide: under 1 where only those taking part "
        "are present, up to 300 in the countryside, and 3300 to 15000 in towns.",
    )
    density_source = text("source of this figure", "Name the census or survey, and its year.")
    claims_shelter = yes_no("Do you count on some of these people being indoors?")
    sheltered_percent = number("share indoors during the flight (%)", 0, 100)
    shelter_basis = text("evidence for this share", _SHELTER_HELP)
    has_peak = yes_no(
        "Does the route briefly cross denser ground that you left out of this figure?",
        "MUSRA allows this for a short time. It becomes a limit on the decision.",
    )
    peak_density_per_km2 = number("density of that ground (people per km²)", 0, 1e7)
    peak_minutes = number("time over it (minutes)", 0.01, 100_000)
    flight_minutes = number("length of the whole flight (minutes)", 0.01, 100_000)
    peak_includes_take_off_or_landing = yes_no("Does the aircraft take off or land there?")

    adjacent_density_per_km2 = number("highest population density nearby (people per km²)", 0, 1e7)
    adjacent_density_source = text("source of this figure")
    adjacent_claims_shelter = yes_no("Do you count on some of these people being indoors?")
    adjacent_sheltered_percent = number("share indoors during the flight (%)", 0, 100)
    adjacent_shelter_basis = text("evidence for this share", _SHELTER_HELP)

    flight_mode = models.CharField("how it is flown", max_length=10, choices=FlightMode, blank=True)
    tec = models.PositiveSmallIntegerField("airspace flown in", choices=TECS, null=True, blank=True)
    adjacent_tec = models.PositiveSmallIntegerField(
        "busiest airspace next to it", choices=TECS, null=True, blank=True
    )

    people_on_board = yes_no("Does the aircraft carry people?")
    has_dangerous_goods = yes_no("Does it carry dangerous goods or explosives?")
    dangerous_goods_classes = ArrayField(
        models.PositiveSmallIntegerField(choices=DANGEROUS_GOODS),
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
        from apps.missions import musra

        return musra.sheets(self)
