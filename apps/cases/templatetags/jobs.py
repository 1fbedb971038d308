from django import template

from apps.jobs import services

register = template.Library()
register.filter(services.may_retry)
