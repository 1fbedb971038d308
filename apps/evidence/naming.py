"""What a file's name tells of its document, and the order of revisions."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from pathlib import PurePosixPath
from typing import Any

from apps.evidence.models import Revision

_ALONE = r"(?<![^\W_])(?:{})(?![^\W_])"
_DATE = re.compile(_ALONE.format(r"20\d\d-\d\d-\d\d"))
_LABEL = re.compile(
    _ALONE.format(
        r"(?i:revision|rev|issue|iss|version|ver|edition)(?:[ ._-]+|(?=[A-Z\d]))"
        r"(?P<named>[A-Z]{1,2}\d?|[a-z]|\d{1,3}(?:\.\d{1,3}){0,2}[A-Za-z]?)"
        r"|[vV](?P<short>\d{1,3}(?:\.\d{1,3}){0,2})$"
    )
)
_NUMBER = re.compile(_ALONE.format(r"[A-Z][A-Z\d]{0,9}(?:-[A-Z\d]{1,10}){0,4}-\d{2,8}"))


def details_in(name: str) -> dict[str, Any]:
    """For a name such as "FX-MAN-001 Flight manual rev B 2026-03-01.pdf". Nothing without a number or revision."""
    rest, found = PurePosixPath(name).stem, dict[str, Any]()
    if match := _DATE.search(rest):
        with suppress(ValueError):
            found["issued_on"], rest = date.fromisoformat(match[0]), _without(match)
    if match := _LABEL.search(rest):
        found["label"], rest = (match["named"] or match["short"]).upper(), _without(match)
    if match := _NUMBER.search(rest):
        found["number"], rest = match[0], _without(match)
    if not found.keys() & {"label", "number"}:
        return {}
    return found | {"title": " ".join(re.sub(r"_|\(\s*\)|\[\s*\]", " ", rest).split()).strip(" -.,")[:200]}


def latest(revisions: Sequence[Revision]) -> Revision:
    """By date if each has one, then by label if all are of one style, then by when it was added."""
    dated = all(each.issued_on for each in revisions)
    labelled = all(each.label for each in revisions) and len({r.label[0].isdigit() for r in revisions}) == 1
    return max(
        revisions,
        key=lambda each: (dated and each.issued_on, labelled and _rank(each.label), each.created_at),
    )


def _rank(label: str) -> list[tuple[int, str]]:
    """9 comes before 10, and Z before AA."""
    parts = (part.lstrip("0") for part in re.findall(r"\d+|[^\W\d]+", label.upper()))
    return [(len(part), part) for part in parts]


def _without(match: re.Match[str]) -> str:
    return f"{match.string[: match.start()]} {match.string[match.end() :]}".strip(" _-")
