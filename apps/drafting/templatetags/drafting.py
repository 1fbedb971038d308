from dataclasses import replace
from typing import Any

from django import template

from apps.drafting.wording import differences
from apps.policy import selectors as policies
from apps.policy.models import Policy

register = template.Library()


@register.inclusion_tag("drafting/changes.html")
def policy_changes(policy: Policy) -> dict[str, Any]:
    """For any reader. A dataset's name is open only within its nation."""
    if (base := policies.before(policy)) is None:
        return {}
    unnamed = {"before": "The earlier choice", "after": "As under “Population” below"}
    changes = [
        replace(change, **unnamed) if change.path == "population_dataset" else change
        for change in differences(base.values, policy.values)
    ]
    return {"base": base, "changes": changes}
