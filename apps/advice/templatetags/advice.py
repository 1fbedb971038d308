from django import template

from apps.advice.statements import confirmations

register = template.Library()
register.simple_tag(confirmations)
