from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.accounts import selectors as organisations
from apps.accounts.mixins import ApiViewSet, SignedIn, Visible
from apps.accounts.models import Organisation
from apps.accounts.roles import Action
from apps.core.api import Input, ModelInput
from apps.maps import selectors, services
from apps.maps.dataset_forms import ADJACENT_DENSITIES
from apps.maps.models import TileServer
from apps.policy.api import PolicySerializer


class DesignationInput(Input):
    dataset = Visible(selectors.visible_to, allow_null=True)
    adjacent_density = serializers.ChoiceField(ADJACENT_DENSITIES)
    version = serializers.IntegerField(help_text="The number of the current policy.")


class DesignationViewSet(ApiViewSet):
    model = Organisation
    visible_to = staticmethod(organisations.visible_to)

    @extend_schema(request=DesignationInput, responses={201: PolicySerializer})
    @action(["post"], detail=True, url_path="population-rules")
    def designate(self, request: Request, pk: str) -> Response:
        """Publish the next policy of this competent authority's nation, with these rules for population."""
        authority = self.get_object()
        self.user.require(Action.SET_POLICY, authority)
        policy = services.designate(actor=self.user, authority=authority, **self.body(DesignationInput))
        return self.respond(policy, PolicySerializer, status=201)


class TileServerSerializer(ModelInput):
    version = serializers.IntegerField(help_text="When you set it, the version that you read.")

    class Meta:
        model = TileServer
        fields = ["url", "attribution", "max_zoom", "version"]
        extra_kwargs = {
            "url": {"required": True},
            "attribution": {"default": ""},
            "max_zoom": {"default": 18},
        }


class TileServerView(SignedIn, APIView):
    serializer_class = TileServerSerializer

    def get(self, request: Request) -> Response:
        """The server from which browsers fetch the background of maps. An empty `url` means none."""
        return Response(TileServerSerializer(selectors.tile_server()).data)

    def put(self, request: Request) -> Response:
        services.require_administrator(self.user)
        (body := TileServerSerializer(data=request.data)).is_valid(raise_exception=True)
        server = services.set_tile_server(actor=self.user, **body.validated_data)
        return Response(TileServerSerializer(server).data)
