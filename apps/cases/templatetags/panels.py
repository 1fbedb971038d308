from typing import Any

from django import template
from django.utils.html import format_html_join

from apps.cases.panels import Slot, render_slot

register = template.Library()


@register.simple_tag(takes_context=True)
def panels(context: template.RequestContext, slot: Slot, **more: Any) -> str:
    return format_html_join(
        "", "{}", ([html] for html in render_slot(slot, context.request, context["case"], **more))
    )
