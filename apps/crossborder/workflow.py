from django.db import models

from apps.accounts.roles import Action
from apps.cases.moves import Move


class Status(models.TextChoices):
    DRAFT = "draft", "Draft"
    SUBMITTED = "submitted", "Submitted"
    INFORMATION_REQUESTED = "information_requested", "Information requested"
    ASSESSED = "assessed", "Assessed"
    AUTHORISED = "authorised", "Authorised"
    REFUSED = "refused", "Refused"
    WITHDRAWN = "withdrawn", "Withdrawn"
    INVALIDATED = "invalidated", "Invalidated"


WITH_THE_HOST = [Status.SUBMITTED, Status.ASSESSED]
LIVE = [Status.DRAFT, *WITH_THE_HOST, Status.INFORMATION_REQUESTED, Status.AUTHORISED]


class Workflow:
    """Every move that a cross-border case can make."""

    # The unit
    EDIT = Move(Action.PLAN, [Status.DRAFT, Status.INFORMATION_REQUESTED], contributes=True, revises=True)
    SEND = Move(Action.PLAN, [Status.DRAFT], Status.SUBMITTED, contributes=True)
    ANSWER = Move(Action.PLAN, [Status.INFORMATION_REQUESTED], Status.SUBMITTED, contributes=True)
    WITHDRAW = Move(Action.CLOSE_MISSION, LIVE, Status.WITHDRAWN)

    # The host's reviewer
    ASK = Move(Action.REVIEW, WITH_THE_HOST, Status.INFORMATION_REQUESTED, "authority", revises=True)
    RULE = Move(
        Action.REVIEW,
        WITH_THE_HOST,
        Status.SUBMITTED,
        "authority",
        contributes=True,
        revises=True,
        judges=True,
    )

    # The host's approver
    AUTHORISE = Move(
        Action.APPROVE, [Status.ASSESSED], Status.AUTHORISED, "authority", signs=True, judges=True
    )
    REFUSE = Move(Action.APPROVE, [Status.ASSESSED], Status.REFUSED, "authority", signs=True, judges=True)


# Moves that nobody asks for
ASSESS = Move(Action.REVIEW, [Status.SUBMITTED], Status.ASSESSED, "authority")
INVALIDATE = Move(Action.APPROVE, LIVE, Status.INVALIDATED, "authority")
