from django.db import models

from apps.accounts.roles import Action
from apps.cases.moves import Move


class Status(models.TextChoices):
    DRAFT = "draft"
    ASSESSED = "assessed"
    SUBMITTED = "submitted"
    AUTHORISED = "authorised"
    REFUSED = "refused"
    COMPLETED = "completed"
    CANCELLED = "cancelled"
    INVALIDATED = "invalidated"


IN_PLANNING = [Status.DRAFT, Status.ASSESSED]
CALLED_OFF = [Status.CANCELLED, Status.REFUSED, Status.INVALIDATED]


class Workflow:
    """Every move that a mission can make."""

    # The planner
    EDIT = Move(Action.PLAN, IN_PLANNING, Status.DRAFT, contributes=True, revises=True)
    REQUEST_ASSESSMENT = Move(Action.PLAN, IN_PLANNING, contributes=True)
    ASSESS = Move(Action.PLAN, IN_PLANNING, Status.ASSESSED)
    SUBMIT = Move(Action.PLAN, [Status.ASSESSED], Status.SUBMITTED, contributes=True)

    # The commander
    SEND_BACK = Move(Action.AUTHORISE, [Status.SUBMITTED], Status.DRAFT, revises=True)
    AUTHORISE = Move(Action.AUTHORISE, [Status.SUBMITTED], Status.AUTHORISED, signs=True)
    REFUSE = Move(Action.AUTHORISE, [Status.SUBMITTED], Status.REFUSED, signs=True)

    # Either
    COMPLETE = Move(Action.CLOSE_MISSION, [Status.AUTHORISED], Status.COMPLETED)
    CANCEL = Move(Action.CLOSE_MISSION, [*IN_PLANNING, Status.SUBMITTED, Status.AUTHORISED], Status.CANCELLED)


# Moves that nobody asks for
INVALIDATE = Move(Action.AUTHORISE, [Status.SUBMITTED, Status.AUTHORISED], Status.INVALIDATED)
LAPSE = Move(Action.PLAN, [Status.ASSESSED], Status.DRAFT)
