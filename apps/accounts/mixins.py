"""What pages and API views share once somebody is signed in."""

from collections.abc import Callable
from typing import Any, cast

from django.db.models import Model, QuerySet
from rest_framework import serializers, viewsets
from rest_framework.response import Response

from apps.accounts.models import User
from apps.core.api import UUID_PATTERN


class SignedIn:
    """The middleware, or DRF, has already turned away everybody else."""

    request: Any
    kwargs: Any

    @property
    def user(self) -> User:
        return cast(User, self.request.user)


class ApiViewSet(SignedIn, viewsets.GenericViewSet[Any]):
    """Reads through one `visible_to` selector, so that what a user may not see does not exist."""

    lookup_value_regex = UUID_PATTERN
    model: type[Model]
    visible_to: Callable[[User], QuerySet[Any]]

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.model._default_manager.none()
        return self.visible_to(self.user)

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset if self.detail else super().filter_queryset(queryset)

    def body(self, serializer_class: type[serializers.Serializer[Any]], **options: Any) -> dict[str, Any]:
        serializer = serializer_class(
            data=self.request.data, context=self.get_serializer_context(), **options
        )
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def respond(
        self, obj: Any, serializer_class: type[serializers.Serializer[Any]] | None = None, status: int = 200
    ) -> Response:
        serializer = (serializer_class or self.get_serializer_class())(
            obj, context=self.get_serializer_context()
        )
        return Response(serializer.data, status=status)

    def page_of(self, rows: Any, serializer_class: type[serializers.Serializer[Any]]) -> Response:
        page = serializer_class(
            self.paginate_queryset(rows), many=True, context=self.get_serializer_context()
        )
        return self.get_paginated_response(page.data)


class Visible(serializers.PrimaryKeyRelatedField[Any]):
    """The id of a record that the caller may see. Any other gets the same answer as one that does not exist."""

    def __init__(self, visible_to: Callable[[User], QuerySet[Any]], **kwargs: Any) -> None:
        self.visible_to = visible_to
        super().__init__(pk_field=serializers.UUIDField(), **kwargs)

    def get_queryset(self) -> QuerySet[Any]:
        return self.visible_to(self.context["request"].user)
