import django_filters
from django import forms

from apps.audit.models import verbs
from apps.core.forms import DateInput


class EventFilter(django_filters.FilterSet):  # type: ignore[misc]
    chain = django_filters.UUIDFilter(field_name="chain_id", widget=forms.HiddenInput)
    subject = django_filters.CharFilter(
        "chain__label", "icontains", label="Case or organisation", max_length=200
    )
    actor = django_filters.CharFilter("actor", "icontains", label="Person", max_length=200)
    verb = django_filters.ChoiceFilter(label="Event", choices=verbs, empty_label="Any")
    since = django_filters.DateFilter("at", "date__gte", label="From", widget=DateInput)
    until = django_filters.DateFilter("at", "date__lte", label="To", widget=DateInput)


class ChainFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = django_filters.CharFilter("label", "icontains", label="Case or organisation", max_length=200)
