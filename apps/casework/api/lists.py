from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.accounts.roles import Action
from apps.cases.models import Case
from apps.casework import overview, queues, search
from apps.casework.api import serializers
from apps.casework.forms import PagedForm, QueueForm, SearchForm

_PAGE = OpenApiParameter("page", int, description="Nothing is counted: `more` says whether another follows.")


class ListsViewSet(ApiViewSet):
    model = Case
    pagination_class = None
    filter_backends = []

    @extend_schema(
        parameters=[OpenApiParameter("show", enum=queues.Show.values, default="mine"), _PAGE],
        responses=serializers.WorkPageSerializer,
    )
    @action(detail=False)
    def queue(self, request: Request) -> Response:
        """The open cases of your organisations, soonest due first."""
        self.user.require_somewhere(Action.SEE_OWN_WORK)
        return self.respond(queues.queue(self.user, **self._query(QueueForm)), serializers.WorkPageSerializer)

    @extend_schema(
        parameters=[
            OpenApiParameter("q", required=True, description="Every word must match."),
            OpenApiParameter("kind", enum=[source.key for source in search.SOURCES]),
            _PAGE,
        ],
        responses=serializers.HitsSerializer(many=True),
    )
    @action(detail=False)
    def search(self, request: Request) -> Response:
        """The newest matches of each kind. With `kind`, a page of that one."""
        asked = self._query(SearchForm)
        groups = search.search(self.user, asked["q"], asked["kind"], asked["page"])
        return Response(serializers.HitsSerializer(groups, many=True).data)

    @extend_schema(
        parameters=[OpenApiParameter("organisation", UUID)], responses=serializers.OverviewSerializer
    )
    @action(detail=False)
    def overview(self, request: Request) -> Response:
        """An authority's figures. Name the organisation if you belong to several."""
        found = overview.overview(self.user, request.query_params.get("organisation", ""))
        return self.respond(found, serializers.OverviewSerializer)

    def _query(self, form_class: type[PagedForm]) -> dict[str, Any]:
        if not (form := form_class(self.request.query_params)).is_valid():
            raise ValidationError(form.errors.as_data())
        return form.cleaned_data
