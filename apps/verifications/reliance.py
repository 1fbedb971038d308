"""Keeps a signature that relies on a verification from racing with the loss of that verification.

Signers share a lock, so they do not wait for each other. Whoever takes a verification away waits for them, and
then sees what they signed; a signer who comes later waits in turn, and then finds the verification gone.
"""

from django.db import connection
from django.dispatch import Signal

from apps.verifications.models import Verification

verification_lost = Signal()
"""Sent with `verification`, inside the transaction in which it stops being valid."""


def rely_on(*verifications: Verification | None) -> None:
    """Call before checking that they are valid. The lock lasts until the transaction ends."""
    for verification in filter(None, verifications):
        _lock("pg_advisory_xact_lock_shared", verification)


def wait_for_those_relying_on(verification: Verification) -> None:
    _lock("pg_advisory_xact_lock", verification)


def _lock(function: str, verification: Verification) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [int.from_bytes(verification.pk.bytes[:8], signed=True)])
