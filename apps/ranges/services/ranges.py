from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.cases.basis import announce, digest
from apps.core.errors import as_validation_error, check_version
from apps.ranges.models import Range
from apps.ranges.sources import ranges_key
from apps.ranges.verbs import RangeVerb
from uasrisk.inputs import InputError, Problem
from uasrisk.ranges import layout


@transaction.atomic
def create(*, actor: User, organisation: Organisation, **fields: Any) -> Range:
    actor.require(Action.MANAGE_RANGES, organisation)
    area = Range(organisation=organisation, updated_by=actor)
    _assign(area, fields)
    area.save()
    announce(ranges_key(organisation))
    details = _for_audit(area.snapshot(Range.FIELDS), Range.FIELDS)
    audit.record(RangeVerb.RANGE_CREATED, on=area, actor=actor, organisation=organisation, after=details)
    return area


@transaction.atomic
def change(*, actor: User, area: Range, version: int, **fields: Any) -> Range:
    """Assessments that used the range become stale, and signed clearances are flagged for review."""
    area = area.locked()
    actor.require(Action.MANAGE_RANGES, area.organisation)
    before = area.snapshot(Range.FIELDS)
    _assign(area, fields)
    after = area.snapshot(Range.FIELDS)
    if changed := [name for name in Range.FIELDS if before[name] != after[name]]:
        check_version(version, area.version, area.updated_by)
        area.version, area.updated_by = version + 1, actor
        area.save()
        announce(ranges_key(area.organisation))
        audit.record(
            RangeVerb.RANGE_CHANGED,
            on=area,
            actor=actor,
            organisation=area.organisation,
            before=_for_audit(before, changed),
            after=_for_audit(after, changed),
        )
    return area


@transaction.atomic
def add_site(*, actor: User, area: Range, **site: Any) -> Range:
    area = area.locked()
    return change(actor=actor, area=area, version=area.version, sites=[*area.sites, site])


@transaction.atomic
def remove_site(*, actor: User, area: Range, name: str) -> Range:
    area = area.locked()
    kept = [site for site in area.sites if site["name"] != name]
    return change(actor=actor, area=area, version=area.version, sites=kept)


def _for_audit(values: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Thousands of positions would bury the rest."""
    return {name: f"SHA-256 {digest(values[name])}" if name == "boundary" else values[name] for name in names}


def _assign(area: Range, fields: dict[str, Any]) -> None:
    area.assign(fields, Range.FIELDS)
    area.clean_fields()
    try:
        checked = layout.Range.parse(area.as_input())
    except InputError as error:
        problems = (Problem(field.partition(".")[0], reason) for field, reason in error.problems)
        raise as_validation_error(InputError.of(problems)) from None
    if not all(site.name.isprintable() for site in checked.sites):
        raise ValidationError({"sites": "A site's name may hold only printable characters and plain spaces."})
    area.boundary, area.sites = checked.boundary.model_dump(), [site.model_dump() for site in checked.sites]
    if area.organisation.locked().ranges.filter(name=area.name).exclude(pk=area.pk).exists():
        raise ValidationError({"name": "Your unit already has a range of this name."})
