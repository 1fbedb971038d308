"""Keeps a signature that relies on a verification from racing with the loss of that verification.

Signers share a lock, so they do not wait for each other. Whoever takes a verification away waits for them, and
then sees what they signed; a signer who comes later waits in turn, and then finds the verification gone.
"""

from dataclasses import dataclass
from typing import TypeVar

from django.db import connection
from django.db.models import QuerySet
from django.dispatch import Signal

from apps.cases.models import Case
from apps.decisions.models import Outcome
from apps.verifications.models import Verification

C = TypeVar("C", bound=Case)

verification_lost = Signal()
"""Sent with `loss`, inside the transaction in which a verification stops being valid."""


@dataclass(frozen=True)
class Loss:
    verification: Verification
    approvals: list[Verification]
    """Itself and those that it superseded, because cases that were signed on those may still stand."""
    spares_signed: bool
    """A renewal takes its place and changes nothing that a signer relied on."""


def rely_on(*verifications: Verification | None) -> None:
    """Call before checking that they are valid. The lock lasts until the transaction ends."""
    for verification in filter(None, verifications):
        _lock("pg_advisory_xact_lock_shared", verification)


def wait_for_those_relying_on(verification: Verification) -> None:
    _lock("pg_advisory_xact_lock", verification)


def lock_relying(cases: QuerySet[C], loss: Loss) -> list[C]:
    """Lock those of the cases that the loss ends.

    One that is being signed holds its row while it waits for us. It is left out, and its signer is then refused.
    """
    cases, rows = cases.order_by("pk"), ["self", "case_ptr"]
    signed = cases.filter(status=Outcome.AUTHORISED).select_for_update(no_key=True, of=rows)
    others = cases.exclude(status=Outcome.AUTHORISED).select_for_update(
        no_key=True, of=rows, skip_locked=True
    )
    return list(dict.fromkeys(others if loss.spares_signed else [*signed, *others]))


def _lock(function: str, verification: Verification) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [int.from_bytes(verification.pk.bytes[:8], signed=True)])
