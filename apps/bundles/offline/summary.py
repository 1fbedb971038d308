"""What a successful check found, in words."""

from collections.abc import Iterator

from apps.bundles.offline.bundle import Report
from apps.bundles.offline.recompute import TOLERANCE
from uasrisk import __version__


def findings(report: Report) -> Iterator[tuple[str, str]]:
    manifest, scores, events = report.manifest, report.scores, report.events
    yield "Status", f"{manifest['status'].replace('_', ' ')} when exported, at {manifest['signed_at']}"
    for notice in report.notices:
        yield "Notice", f"{notice['number']}, {notice['outcome']}"
    yield "Recomputed", f"{', '.join(scores.confirmed)} (relative tolerance {TOLERANCE:g})"
    if scores.engine_version != __version__:
        yield "Engine", f"made by {scores.engine_version}, recomputed by {__version__}; working not compared"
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
