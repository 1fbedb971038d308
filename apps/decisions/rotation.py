"""The page and the API's action that replace an organisation's signing key."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import selectors as accounts
from apps.accounts.mixins import ApiViewSet
from apps.accounts.models import Organisation
from apps.accounts.roles import Action
from apps.accounts.views import OrganisationMixin
from apps.core.views import ServiceFormView
from apps.decisions import keys
from apps.decisions.api import SigningKeySerializer


class RotateKey(OrganisationMixin, ServiceFormView):
    title = "Generate a new signing key?"
    lead = (
        "New decisions will carry the new key's signature, so their readers need the certificates again. "
        "Earlier decisions stay valid under the key that signed them."
    )
    button = "Generate the key"
    done = "The new key is in use. Send the certificates to those who check your decisions."

    def guard(self) -> None:
        self.user.require(Action.ADMINISTER, self.organisation)

    def perform(self, data: dict[str, Any]) -> Organisation:
        keys.rotate_key(actor=self.user, organisation=self.organisation)
        return self.organisation


class RotationViewSet(ApiViewSet):
    model = Organisation
    visible_to = staticmethod(accounts.visible_to)

    @extend_schema(request=None, responses={201: SigningKeySerializer})
    @action(["post"], detail=True, url_path="signing-key/rotate")
    def rotate_key(self, request: Request, pk: str) -> Response:
        """Sign from now on with a newly generated key."""
        key = keys.rotate_key(actor=self.user, organisation=self.get_object())
        return self.respond(key, SigningKeySerializer, status=201)
