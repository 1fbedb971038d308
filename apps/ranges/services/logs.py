import hashlib
import json
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.cases.basis import announce
from apps.core.errors import as_validation_error, require_text
from apps.notifications.services import notify_role
from apps.ranges import selectors
from apps.ranges.experience import ServiceRecord, totals_of, unit_log
from apps.ranges.models import Flight
from apps.ranges.sources import logs_key
from apps.ranges.verbs import RangeVerb
from apps.verifications.models import Verification
from uasrisk import tabular
from uasrisk.inputs import InputError
from uasrisk.ranges.logs import Clock, LogEntry, log_key, read_log


@transaction.atomic
def log_flight(
    *, actor: User, organisation: Organisation, verification: Verification, **fields: Any
) -> Flight:
    _open_log(actor, organisation, verification)
    try:
        entry = LogEntry.parse(fields)
    except InputError as error:
        raise as_validation_error(error) from None
    if entry.date > timezone.localdate():
        raise ValidationError({"date": "This day is in the future."})
    if unit_log(organisation, verification).filter(key=_digest(entry)).exists():
        advice = "If it is another flight, give it its own number."
        raise ValidationError(
            {"flight": f"This date, aircraft and flight number are already logged. {advice}"}
        )
    return _append(actor, organisation, verification, [entry], {})[0]


@transaction.atomic
def import_log(
    *,
    actor: User,
    organisation: Organisation,
    verification: Verification,
    file: "File[Any]",
    day_first: bool | None = None,
    clock: Clock | None = None,
) -> list[Flight]:
    """Every row of a CSV or xlsx file, or none."""
    _open_log(actor, organisation, verification)
    content = file.read(tabular.MAX_BYTES + 1)
    rows = unit_log(organisation, verification).values_list("date", "aircraft", "flight")
    endurance_s = verification.configuration.endurance_s
    try:
        entries = read_log(
            content,
            logged=[log_key(*row) for row in rows],
            today=timezone.localdate(),
            day_first=day_first,
            clock=clock,
            endurance_h=endurance_s / 3600 if endurance_s else None,
        )
    except InputError as error:
        raise ValidationError({"file": [f"{problem}." for problem in error.problems]}) from None
    source = {"file": file.name, "sha256": hashlib.sha256(content).hexdigest()}
    return _append(actor, organisation, verification, entries, source)


@transaction.atomic
def remove_flight(*, actor: User, flight: Flight, reason: str) -> None:
    """For an entry made in error. The audit trail keeps it."""
    unit = flight.organisation
    _open_log(actor, unit, flight.verification)
    require_text(reason=reason)
    removed, _ = Flight.objects.filter(pk=flight.pk).delete()
    if removed:
        announce(logs_key(unit))
        audit.record(
            RangeVerb.FLIGHT_REMOVED,
            on=unit,
            actor=actor,
            organisation=unit,
            obj=flight,
            before=flight.snapshot(["configuration", *Flight.FIELDS]),
            after={"reason": reason},
        )


def _open_log(actor: User, unit: Organisation, verification: Verification) -> None:
    """One writer at a time in each unit, so that the check for duplicates holds until the commit."""
    actor.require(Action.LOG_FLIGHTS, unit)
    if not selectors.designs_logged_by(unit.locked()).filter(pk=verification.pk).exists():
        raise ValidationError({"verification": "Choose a design that is released to your unit."})


def _append(
    actor: User,
    unit: Organisation,
    verification: Verification,
    entries: list[LogEntry],
    source: dict[str, Any],
) -> list[Flight]:
    log, configuration = unit_log(unit, verification), verification.configuration
    before, was_worse = totals_of(log), ServiceRecord.of_fleet(verification).worse_than_verified
    common = {
        "organisation": unit,
        "verification": verification,
        "configuration": configuration,
        "logged_by": actor,
    }
    flights = Flight.objects.bulk_create(
        (Flight(key=_digest(entry), **common, **dict(entry)) for entry in entries), batch_size=1000
    )
    announce(logs_key(unit))
    after = {**totals_of(log), "entries_added": len(flights), **source}
    audit.record(
        RangeVerb.FLIGHTS_LOGGED,
        on=unit,
        actor=actor,
        organisation=unit,
        obj=configuration,
        before=before,
        after=after,
    )
    if not was_worse:
        _alert_if_worse(verification)
    return flights


def _alert_if_worse(verification: Verification) -> None:
    """The news names no unit. The alert on the authority's own page does not depend on it."""
    if verification.authority and ServiceRecord.of_fleet(verification).worse_than_verified:
        text = f"{verification.subject} is significantly less reliable in service than was verified."
        notify_role(verification.authority, Action.SEE_SUBMISSIONS, text, verification.get_absolute_url())


def _digest(entry: LogEntry) -> str:
    return hashlib.sha256(json.dumps(entry.key, default=str).encode()).hexdigest()
