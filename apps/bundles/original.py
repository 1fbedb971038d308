"""The verification that an import is of, as part of the basis of its recognition."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.dispatch import receiver

from apps.accounts.roles import Action
from apps.audit.verbs import Verb
from apps.bundles.models import Import, ImportedNotice
from apps.bundles.offline.bundle import IN_FORCE
from apps.cases.basis import Change, Effect, Source, also_under
from apps.cases.models import FLAGGED
from apps.cases.signals import case_moved
from apps.decisions import models as decisions
from apps.decisions.selectors import present_status
from apps.notifications.services import notify_role
from apps.verifications.models import Verification
from apps.verifications.workflow import Status

_UNDONE = {decisions.Change.SUSPENDED, decisions.Change.REINSTATED}
"""A later notice can undo these. Any other is final."""


def notices_key(organisation_id: UUID) -> str:
    return f"notices to {organisation_id}"


@dataclass
class Original(Source):
    """Where it is on this installation it speaks for itself. Otherwise its imported notices do.

    A renewal on the same terms takes its place. Only a status passes to the recognition, never a reason.
    """

    imported: Import
    name = "recognised original"

    @cached_property
    def here(self) -> Verification | None:
        number, sha256 = self.imported.record["number"], self.imported.decision_sha256
        return Verification.objects.filter(decision__number=number, decision__sha256=sha256).first()

    @cached_property
    def notices(self) -> dict[str, list[ImportedNotice]]:
        """By the number of the decision, and then of each renewal that took its place. Each list is in order."""
        kept = ImportedNotice.objects.filter(organisation=self.imported.organisation_id).select_related(
            "source"
        )
        found: dict[str, list[ImportedNotice]] = {}
        number = self.imported.record["number"]
        while number and number not in found:
            named = kept.filter(decision_number=number).order_by("place")
            found[number] = [notice for notice in named if notice.source.is_also(self.imported.source)]
            number = next((notice.successor for notice in found[number] if notice.successor), "")
        return found

    @property
    def is_renewed(self) -> bool:
        return self.here.continued_by_id is not None if self.here else len(self.notices) > 1

    @cached_property
    def status(self) -> str:
        """As a status page would give it, for the original or the renewal that stands for it."""
        if self.here:
            return present_status(self.here.holder.decision)
        *_, notices = self.notices.values()
        if final := next((notice for notice in notices if notice.outcome not in _UNDONE), None):
            return final.outcome
        if not notices or notices[-1].outcome == decisions.Change.REINSTATED:
            return IN_FORCE
        is_lifted = not self.is_renewed and notices[-1].place < self._notices_in_a_bundle()
        return IN_FORCE if is_lifted else notices[-1].outcome

    def watches(self) -> list[Any]:
        return (
            [self.here.pk, self.here.holder.pk] if self.here else [notices_key(self.imported.organisation_id)]
        )

    def fingerprint(self) -> str:
        return self.imported.decision_sha256

    def change_from(self, then: str) -> None:
        """A recognition never takes another original."""

    def fault(self) -> Change | None:
        if self.status == IN_FORCE:
            return None
        which = f"The original verification, decision {self.imported.record['number']},"
        state = f"{'was renewed, and its renewal is' if self.is_renewed else 'is'} {self.status.replace('_', ' ')}"
        return Change(Effect.FLAGGED if self.status == FLAGGED else Effect.INVALID, f"{which} {state}.")

    def _notices_in_a_bundle(self) -> int:
        """A bundle is imported only while in force, so the last notice that it holds is a reinstatement."""
        same = Import.objects.filter(
            organisation=self.imported.organisation_id, decision_sha256=self.imported.decision_sha256
        )
        return max(
            sum(name.startswith("notices/") for name in each.manifest["members"])
            for each in [self.imported, *same.only("manifest")]
        )


@also_under(Verification)
def _recognised(verification: Verification) -> list[Source]:
    if verification.organisation_id != verification.authority_id:
        return []
    return [Original(each) for each in Import.objects.filter(verification=verification).defer("findings")]


@receiver(case_moved, sender=Verification)
def _tell_of_a_reinstatement(case: Verification, verb: str, **kwargs: Any) -> None:
    """A recognition comes back only with its own approver's signature, so they must hear that it may."""
    if verb == Verb.VERIFICATION_REINSTATED:
        suspended = Verification.objects.filter(reliances__key=str(case.pk), status=Status.SUSPENDED)
        for imported in Import.objects.filter(verification__in=suspended):
            text = (
                f"The original of {imported.verification} is reinstated. You may reinstate your recognition."
            )
            notify_role(imported.organisation, Action.APPROVE, text, imported.get_absolute_url())
