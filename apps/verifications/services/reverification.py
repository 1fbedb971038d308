"""A renewal, or a changed configuration, keeps the verdicts on whatever has not changed."""

from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.checklists.entries import Entry
from apps.verifications import scoring
from apps.verifications.models import Review, Verification
from apps.verifications.workflow import RENEWABLE, Workflow


def carry_verdicts_over(verification: Verification) -> None:
    """Part of the submission. They come from this authority's last decision on the design, if that still stands."""
    decided = Verification.objects.filter(
        configuration__design=verification.configuration.design,
        authority=verification.authority,
        decision__isnull=False,
    )
    previous = decided.order_by("-decision__issued_at").first()
    if previous is None or previous.status not in RENEWABLE:
        return
    before = {verdict.entry.key: verdict for verdict in scoring.verdicts(previous)}
    carried = []
    for now in scoring.verdicts(verification):
        earlier = before.get(now.entry.key)
        if now.entry.answer and earlier and earlier.review and _claim(earlier.entry) == _claim(now.entry):
            kept = earlier.review.snapshot(["accepted", "values", "reason", "reviewer_id"])
            carried.append(
                Review(
                    answer=now.entry.answer, answer_revision=now.answer_revision, carried_over=True, **kept
                )
            )
    Review.objects.bulk_create(carried)
    verification.contributors.add(*{review.reviewer for review in carried})
    verification.previous = previous
    verification.save()
    details = {"from": previous.reference, "verdicts": len(carried)}
    authority = Workflow.REVIEW.organisation(verification)
    audit.record(
        Verb.VERDICTS_CARRIED_OVER, on=verification, actor=None, organisation=authority, after=details
    )


def _claim(entry: Entry) -> object:
    """All that a reviewer had before them."""
    files = sorted((attachment.evidence.sha256, attachment.pages) for attachment in entry.attachments)
    return entry.mark, entry.typed, files, entry.supplied_by
