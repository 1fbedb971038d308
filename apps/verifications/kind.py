from apps.cases.kinds import CaseKind, moves_of
from apps.verifications.models import Verification
from apps.verifications.selectors import visible_to
from apps.verifications.workflow import Workflow

KIND = CaseKind(
    Verification,
    "Verifications",
    visible_to,
    moves_of(Workflow),
    searched=("configuration__design__name", "authority__name"),
)
