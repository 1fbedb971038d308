from apps.cases.kinds import CaseKind, moves_of
from apps.crossborder.models import Referral
from apps.crossborder.selectors import visible_to
from apps.crossborder.workflow import ASSESS, Workflow

KIND = CaseKind(
    Referral,
    "Cross-border cases",
    visible_to,
    [*moves_of(Workflow), ASSESS],
    searched=("name", "location", "authority__name"),
)
