from django.db import models

from apps.accounts.roles import Action
from apps.cases.moves import Move
from apps.missions.workflow import CALLED_OFF


class Status(models.TextChoices):
    DRAFT = "draft"
    ASSESSED = "assessed"
    SUBMITTED = "submitted"
    CLEARED = "cleared"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"
    SUPERSEDED = "superseded"


IN_PREPARATION = [Status.DRAFT, Status.ASSESSED]
UNDECIDED = [*IN_PREPARATION, Status.SUBMITTED]

MISSION_OVER = [*CALLED_OFF, "completed"]


class Workflow:
    """Every move that a clearance can make."""

    # Whoever prepares it
    EDIT = Move(Action.MANAGE_RANGES, IN_PREPARATION, Status.DRAFT, contributes=True, revises=True)
    REQUEST_ASSESSMENT = Move(Action.MANAGE_RANGES, IN_PREPARATION, contributes=True)
    ASSESS = Move(Action.MANAGE_RANGES, IN_PREPARATION, Status.ASSESSED)
    SUBMIT = Move(Action.MANAGE_RANGES, [Status.ASSESSED], Status.SUBMITTED, contributes=True)
    WITHDRAW = Move(Action.MANAGE_RANGES, [*UNDECIDED, Status.CLEARED], Status.WITHDRAWN)

    # A simulation never changes the verdict, so the signer may run one too.
    SIMULATE = Move(Action.MANAGE_RANGES, [Status.ASSESSED, Status.SUBMITTED])

    # The range safety officer
    SEND_BACK = Move(Action.CLEAR, [Status.SUBMITTED], Status.DRAFT, revises=True)
    CLEAR = Move(Action.CLEAR, [Status.SUBMITTED], Status.CLEARED, signs=True)
    REFUSE = Move(Action.CLEAR, [Status.SUBMITTED], Status.REFUSED, signs=True)
    SUPERSEDE = Move(Action.CLEAR, [Status.CLEARED], Status.SUPERSEDED)
