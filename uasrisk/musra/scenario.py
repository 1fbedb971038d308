"""Step 1: the description of a mission (MUSRA 2.4.1)."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from uasrisk.checklist import Answers, Checklist, Facts, Mark
from uasrisk.inputs import Density, InputError, Inputs, Probability, Share
from uasrisk.musra import operations
from uasrisk.musra.checklists import COLLISIONS
from uasrisk.musra.domains import DOMAIN_MAXIMA
from uasrisk.musra.impact import Length, ScoredAircraft, Speed
from uasrisk.musra.policy import FlightMode, Mitigation, OperationalArea, Points, Tec

UNCONTROLLED_TECS = (4, 5, 6)


class ShortExposure(Inputs):
    """A request to leave a short pass over denser ground out of the reference density (eq. 36)."""

    peak_density_per_km2: Annotated[Density, Field(gt=0)]
    minutes: Annotated[float, Field(gt=0, le=100_000)]
    flight_minutes: Annotated[float, Field(gt=0, le=100_000)]
    includes_take_off_or_landing: bool

    @model_validator(mode="after")
    def _fits_in_the_flight(self) -> Self:
        if self.minutes > self.flight_minutes:
            raise InputError("minutes", "This cannot be more than flight_minutes")
        return self


class Ground(Inputs):
    density_per_km2: Density
    sheltered_share: Share = 0
    short_exposure: ShortExposure | None = None

    @model_validator(mode="after")
    def _peak_is_the_highest(self) -> Self:
        if self.short_exposure and self.short_exposure.peak_density_per_km2 <= self.density_per_km2:
            reason = "The peak must be higher than the density of the rest of the area"
            raise InputError("short_exposure.peak_density_per_km2", reason)
        return self


class Adjacent(Inputs):
    density_per_km2: Density
    sheltered_share: Share = 0
    tec: Tec


class OtherUas(Inputs):
    """Several UAS in one volume (D.4)."""

    count: Annotated[int, Field(ge=2, le=100_000)]
    """This aircraft included."""
    dimension_m: Length
    speed_mps: Speed
    area_km2: Annotated[float, Field(ge=1e-6, le=1e7)]
    height_m: Annotated[float, Field(ge=1, le=100_000)]
    same_operator: bool
    worst_p_cat: Probability | None = None
    """The highest P_cat among the other aircraft."""
    residual_factor: Annotated[float, Field(gt=0, le=1)] = 1
    """What an evidenced mitigation leaves of the collision rate: 0.1 is a tenfold cut. See question U.1."""

    @model_validator(mode="after")
    def _one_operator_knows_its_fleet(self) -> Self:
        if self.same_operator and self.worst_p_cat is None:
            raise InputError("worst_p_cat", "This field is required when the aircraft have one operator")
        return self


class MissionAnswers(Inputs):
    """A checklist that is `None` is not assessed. One that is empty is unanswered, and fails."""

    operational: Answers | None = None
    arms: Answers | None = None
    mdar: Answers | None = None
    collisions: Answers | None = None
    """Left out beside `mdar`, which every real mission gives, it is unanswered."""
    evidenced: dict[str, list[str]] = {}
    """By checklist, the questions with a file attached. In a checklist that is listed, the others do not hold."""

    def mark(self, checklist: Checklist, facts: Facts) -> dict[str, Mark] | None:
        """`None` for a checklist that is not assessed."""
        answers = getattr(self, checklist.key)
        if answers is None and not (checklist is COLLISIONS and self.mdar is not None):
            return None
        try:
            return checklist.mark(answers or {}, facts, self.evidenced.get(checklist.key))
        except InputError as error:
            raise error.under("answers", checklist.key) from None

    @field_validator("mdar")
    @classmethod
    def _agreed_phrases_show_observers(cls, mdar: Answers | None) -> Answers | None:
        """Only a crew with observers is asked for its phrases, so an answer may leave out that it has them."""
        return mdar and {
            number: {"used": True} | answer
            if number in ("MO.2", "MY.2") and "phraseology" in answer
            else answer
            for number, answer in mdar.items()
        }


class MissionInputs(ScoredAircraft):
    ground: Ground
    adjacent: Adjacent
    tec: Tec
    flight_mode: FlightMode | None = None
    arms: dict[Mitigation, Points] = {}
    other_uas: OtherUas | None = None
    dangerous_goods_classes: list[Annotated[int, Field(ge=1, le=9)]] = []
    """United Nations classes."""
    people_on_board: bool = False
    domain_scores: Annotated[list[float], Field(min_length=11, max_length=11)] | None = None
    """The design's corrected domain scores, on which the operational check acts."""
    failed_operational_areas: list[OperationalArea] = []
    verified_daa_tcr: Annotated[int, Field(ge=1, le=3)] = 1
    verified_for_bvlos: bool = True
    uses_observers: bool = True
    """Within sight: observers keep the aircraft in sight. MO.2 and MY.2 ask who watches for traffic."""
    hold_to_design: bool | Literal["where_needed"] = False
    """Let eq. 8 take the design's own P_cat where that is lower: always, or where the printed form fails."""
    answers: MissionAnswers = MissionAnswers()

    @property
    def carries_dangerous_goods(self) -> bool:
        return bool(self.explosive_auw_kg or self.dangerous_goods_classes)

    @property
    def has_sight_observers(self) -> bool:
        return self.flight_mode == "vlos" and self.uses_observers

    @property
    def operational_facts(self) -> Facts:
        return operations.operational_facts(
            shelter_claimed=bool(self.ground.sheltered_share or self.adjacent.sheltered_share),
            other_uas=self.other_uas is not None,
            dangerous_goods=self.carries_dangerous_goods,
            energy_reduction=self.aircraft.reduced_impact_speed_mps is not None,
            sight_observers=self.has_sight_observers,
            answers={
                "arms": self.answers.arms,
                "mdar": self.answers.mdar,
                "collisions": self.answers.collisions,
            },
        )

    @field_validator("hold_to_design", mode="before")
    @classmethod
    def _is_one_of_three(cls, value: object) -> object:
        """Left to itself, the union would refuse once for each of its members."""
        if not isinstance(value, bool) and value != "where_needed":
            raise ValueError('Input should be true, false or "where_needed"')
        return value

    @model_validator(mode="after")
    def _mitigations_are_within_the_policy(self) -> Self:
        for name, points in self.arms.items():
            if points > (maximum := self.policy.arms_maxima[name]):
                raise InputError(f"arms.{name}", f"This mitigation earns at most {maximum:g}")
        if self.arms.get("flight_plan") and self.tec not in UNCONTROLLED_TECS:
            raise InputError(
                "arms.flight_plan", "A flight plan counts only in uncontrolled airspace (TEC 4 to 6)"
            )
        return self

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        answers = self.answers
        if self.arms and answers.arms is not None:
            raise InputError("arms", "Give either these points or answers.arms, not both")
        if self.failed_operational_areas and answers.operational is not None:
            raise InputError("failed_operational_areas", "Give either these or answers.operational, not both")
        if answers.mdar is not None and self.flight_mode is None:
            raise InputError("flight_mode", "This field is required with answers.mdar")
        if 1 in self.dangerous_goods_classes and not self.explosive_auw_kg:
            raise InputError("explosive_auw_kg", "Class 1 goods are explosives: give their all-up weight")
        if self.domain_scores is None:
            if self.failed_operational_areas or answers.operational is not None:
                raise InputError("domain_scores", "This field is required for the operational check")
        elif any(not -5 <= s <= top for s, top in zip(self.domain_scores, DOMAIN_MAXIMA, strict=True)):
            raise InputError("domain_scores", f"The domains' maxima are {DOMAIN_MAXIMA}")
        elif self.dis > max(0, sum(self.domain_scores)) + 1e-6:
            raise InputError("domain_scores", "These add up to less than dis")
        return self
