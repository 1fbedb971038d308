from typing import TypeVar

from django.db import transaction

from apps.accounts.models import User
from apps.audit.verbs import Verb
from apps.cases.models import Case, ReferenceCounter
from apps.cases.moves import Move
from apps.core.errors import require_text

C = TypeVar("C", bound=Case)


def next_reference(case: Case) -> str:
    """Call inside the transaction that saves the case."""
    counter, _ = ReferenceCounter.objects.select_for_update().get_or_create(organisation=case.organisation)
    counter.last += 1
    counter.save()
    return f"{case.organisation.code}-{case.REFERENCE_LETTERS}-{counter.last:04}"


@transaction.atomic
def send_back(move: Move, *, actor: User, case: C, reason: str) -> C:
    """The signer returns a case to those who prepared it."""
    case = move.begin(case, actor)
    require_text(reason=reason)
    case.returned_because = reason
    move.finish(case, actor, Verb.CASE_RETURNED, after={"reason": reason})
    return case
