"""Panels for other apps' pages. Each checks what its reader may see, and shows nothing to anybody else."""

from typing import Any

from django import template

from apps.core.templatetags.skycase import tag
from apps.ranges import selectors
from apps.ranges.experience import ServiceRecord
from apps.ranges.models import Clearance
from apps.ranges.workflow import Status
from apps.verifications.models import Verification

register = template.Library()


@register.inclusion_tag("ranges/service_experience.html", takes_context=True)
def service_experience(context: template.Context, verification: Verification) -> dict[str, Any]:
    is_visible = selectors.experience_visible_to(context["request"].user).filter(pk=verification.pk).exists()
    return {"service": ServiceRecord.of_fleet(verification) if is_visible else None}


@register.inclusion_tag("ranges/records.html")
def fleet_records(verifications: list[Verification]) -> dict[str, Any]:
    """Of designs that come from `selectors.experience_visible_to`."""
    return {"records": [ServiceRecord.of_fleet(verification) for verification in verifications]}


@register.inclusion_tag("includes/tag.html")
def clearance_tag(clearance: Clearance) -> dict[str, str]:
    """A flagged or stale clearance must never look like a good one."""
    if selectors.review_reasons(clearance):
        return {"tone": "attention", "label": "Flagged for review"}
    if clearance.status != Status.DRAFT and selectors.stale_because(clearance):
        return {"tone": "attention", "label": "Out of date"}
    return tag(clearance.status)
