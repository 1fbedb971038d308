import django_filters
from django.db.models import Q, QuerySet

from apps.missions.models import Mission
from apps.missions.workflow import Status


class MissionFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = django_filters.CharFilter(label="Reference, name or place", method="matching", max_length=200)
    status = django_filters.ChoiceFilter(label="Status", choices=Status.choices, empty_label="Any")

    def matching(self, found: QuerySet[Mission], name: str, text: str) -> QuerySet[Mission]:
        return found.filter(
            Q(reference__icontains=text) | Q(name__icontains=text) | Q(location__icontains=text)
        )
