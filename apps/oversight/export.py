"""The trail as a file: CSV for a spreadsheet, or JSON lines from which each hash can be recomputed."""

import csv
import json
from collections.abc import Iterator
from io import StringIO
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import QueryDict, StreamingHttpResponse
from django.utils.http import content_disposition_header

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.models import Event
from apps.audit.verbs import Verb
from apps.oversight.filters import EventFilter
from apps.oversight.selectors import events_visible_to
from apps.oversight.trail import readable
from apps.oversight.wording import wording

COLUMNS = [
    *(
        "at",
        "subject",
        "sequence",
        "actor",
        "organisation",
        "verb",
        "object",
        "before",
        "after",
        "request_id",
    ),
    *("chain", "previous_hash", "hash", "in_words"),
]
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n")


@transaction.atomic
def export(user: User, query: QueryDict, form: str) -> StreamingHttpResponse:
    """`form` is `csv` or `jsonl`. The export is itself an event."""
    user.require_somewhere(Action.OVERSEE)
    matches = EventFilter(query, events_visible_to(user))
    if not matches.is_valid():
        raise ValidationError(matches.errors.as_data())
    used = {name: value for name, value in matches.form.cleaned_data.items() if value}
    for authority in user.organisations_where_allowed(Action.OVERSEE):
        audit.record(Verb.TRAIL_EXPORTED, on=authority, actor=user, organisation=authority, after=used)
    events = readable(matches.qs.order_by("id").iterator())
    lines, content_type = (_csv, "text/csv") if form == "csv" else (_json_lines, "application/jsonl")
    response = StreamingHttpResponse(lines(events), content_type=f"{content_type}; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, f"audit-trail.{form}") or ""
    return response


def _json_lines(events: Iterator[Event]) -> Iterator[str]:
    for event in events:
        mark = {"withheld": True} if event.withheld else {}
        yield json.dumps(event.content() | {"hash": event.hash} | mark) + "\n"


def _csv(events: Iterator[Event]) -> Iterator[str]:
    yield "\ufeff" + _row(COLUMNS)  # The mark tells spreadsheets that this is UTF-8.
    for event in events:
        values = event.content() | {
            "subject": event.chain.label,
            "hash": event.hash,
            "in_words": " | ".join(str(wording(event)).splitlines()),  # One line for each event.
        }
        if event.withheld:
            values["object"] = "A draft, which is withheld"
        yield _row([_cell(values[column]) for column in COLUMNS])


def _cell(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False) if isinstance(value, dict) else str(value)
    return f"'{text}" if text.lstrip(" ").startswith(_STARTS_A_FORMULA) else text


def _row(cells: list[str]) -> str:
    line = StringIO()
    csv.writer(line, quoting=csv.QUOTE_ALL).writerow(cells)
    return line.getvalue()
