from typing import Any

from django import template

from apps.policy import selectors

register = template.Library()

register.filter("standing", selectors.standing)


@register.inclusion_tag("policy/coming.html")
def coming_policy(nation: str) -> dict[str, Any]:
    return {"coming": selectors.coming(nation)}
