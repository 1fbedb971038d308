"""The kinds of case. A kind listed here has queues, comments, search, spreadsheets and a place in the overview."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.db.models import Model, QuerySet
from django.http import Http404

from apps.accounts.models import User
from apps.cases.models import Case
from apps.cases.moves import Move
from apps.crossborder import selectors as referrals
from apps.crossborder import workflow as referral
from apps.crossborder.models import Referral
from apps.missions import selectors as missions
from apps.missions import workflow as mission
from apps.missions.models import Mission
from apps.ranges import selectors as ranges
from apps.ranges import workflow as clearance
from apps.ranges.models import Clearance, Range
from apps.verifications import selectors as verifications
from apps.verifications import workflow as verification
from apps.verifications.models import Verification


@dataclass(frozen=True, eq=False)
class CaseKind:
    model: type[Case]
    title: str
    visible_to: Callable[[User], QuerySet[Any]]
    steps: Mapping[str, Move]
    """Each status in which a case is open, and the move that it then waits for."""
    searched: tuple[str, ...]
    """Only fields that every reader of the case sees, since a match gives a field's words away."""
    renamed_with: Mapping[type[Model], str] = field(default_factory=dict)
    """Records with a searched field that changes without a move, and the way to them from the case."""

    @property
    def key(self) -> str:
        return str(self.model._meta.model_name)

    @property
    def parties(self) -> list[str]:
        """The fields that name the organisations which work on it."""
        return list(dict.fromkeys(move.party for move in self.steps.values()))

    @property
    def statuses(self) -> dict[str, str]:
        return dict(self.model._meta.get_field("status").flatchoices)


VERIFICATION = CaseKind(
    Verification,
    "Verifications",
    verifications.visible_to,
    steps={
        verification.Status.DRAFT: verification.Workflow.SUBMIT,
        verification.Status.SUBMITTED: verification.Workflow.START_REVIEW,
        verification.Status.IN_REVIEW: verification.Workflow.REVIEW,
        verification.Status.INFORMATION_REQUESTED: verification.Workflow.PROVIDE_INFORMATION,
        verification.Status.RECOMMENDED: verification.Workflow.APPROVE,
    },
    searched=("configuration__design__name", "authority__name"),
)
MISSION = CaseKind(
    Mission,
    "Missions",
    missions.visible_to,
    steps={
        mission.Status.DRAFT: mission.Workflow.EDIT,
        mission.Status.ASSESSED: mission.Workflow.SUBMIT,
        mission.Status.SUBMITTED: mission.Workflow.AUTHORISE,
    },
    searched=("name", "location", "purpose", "verification__configuration__design__name"),
)
CLEARANCE = CaseKind(
    Clearance,
    "Range clearances",
    ranges.visible_to,
    steps={
        clearance.Status.DRAFT: clearance.Workflow.EDIT,
        clearance.Status.ASSESSED: clearance.Workflow.SUBMIT,
        clearance.Status.SUBMITTED: clearance.Workflow.CLEAR,
    },
    searched=("range__name", "mission__reference", "verification__configuration__design__name"),
    renamed_with={Range: "range"},
)
REFERRAL = CaseKind(
    Referral,
    "Cross-border cases",
    referrals.visible_to,
    steps={
        referral.Status.DRAFT: referral.Workflow.SEND,
        referral.Status.SUBMITTED: referral.Workflow.RULE,
        referral.Status.INFORMATION_REQUESTED: referral.Workflow.ANSWER,
        referral.Status.ASSESSED: referral.Workflow.AUTHORISE,
    },
    searched=("name", "location", "authority__name"),
)
KINDS = [VERIFICATION, MISSION, CLEARANCE, REFERRAL]


def kind_of(case: Case) -> CaseKind:
    return next(kind for kind in KINDS if isinstance(case, kind.model))


def is_open(case: Case) -> bool:
    return case.status in kind_of(case).steps


def visible_case(user: User, pk: UUID | str) -> Case:
    """The case with this id, loaded as its own kind."""
    for kind in KINDS:
        case: Case | None = kind.visible_to(user).filter(pk=pk).first()
        if case:
            return case
    raise Http404
