"""What a successful check found, in words."""

from collections.abc import Iterator

from apps.bundles.offline.bundle import Report
from apps.bundles.offline.recompute import Recomputed
from uasrisk import __version__
from uasrisk.differences import TOLERANCE

_PLACES_NAMED = 3


def findings(report: Report) -> Iterator[tuple[str, str]]:
    manifest, scores, events = report.manifest, report.scores, report.events
    yield "Status", f"{manifest['status'].replace('_', ' ')} when exported, at {manifest['signed_at']}"
    for notice in report.notices:
        yield "Notice", f"{notice['number']}, {notice['outcome']}"
    yield from _results(scores)
    for name, why in scores.skipped.items():
        yield "NOT recomputed", f"{name}: {why}. It is only signed."
    if report.record["kind"] == "clearance":
        yield (
            "NOT recomputed",
            "any simulation that the PDF shows: it is outside the assessment, and only signed.",
        )
    yield "Audit chain", f"{events.shown} events checked, {events.withheld} withheld and not checked"
    yield "Evidence", f"files held: {len(manifest['evidence'])}"
    if report.evidence_left_out:
        yield "Left out", ", ".join(report.evidence_left_out)


def _results(scores: Recomputed) -> Iterator[tuple[str, str]]:
    """What is worse comes first, and wording last."""
    compared = scores.compared.items()
    if scores.engine_version != __version__:
        yield "Engine", f"made by {scores.engine_version}, and recomputed by {__version__}"
    if unconfirmed := [name for name in scores.compared if name not in scores.confirmed]:
        yield "NOT confirmed", f"{', '.join(unconfirmed)}: this engine does not give the signed result."
    for name, comparison in compared:
        yield from (("WORSE now", f"{name}: {sentence}") for sentence in comparison.worse)
    for name, comparison in compared:
        yield from (("Better now", f"{name}: {sentence}") for sentence in comparison.better)
        if places := comparison.values:
            more = f" and {len(places) - _PLACES_NAMED:,} more" if len(places) > _PLACES_NAMED else ""
            yield "Differs now", f"{name}: {', '.join(places[:_PLACES_NAMED])}{more}"
    if scores.confirmed:
        yield "Recomputed", f"{', '.join(scores.confirmed)} (relative tolerance {TOLERANCE:g})"
    for name, comparison in compared:
        if comparison.wording:
            yield "Wording", f"{name}: now reworded or added to in {', '.join(comparison.wording)}"
