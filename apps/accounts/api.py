from io import BytesIO

from django.conf import settings
from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import letterhead, names, selectors, serializers, services
from apps.accounts.mixins import ApiViewSet
from apps.accounts.models import ApiToken, Organisation, User
from apps.accounts.roles import Action
from apps.core.api import FILE, UUID_PATTERN
from apps.core.downloads import download


class MeViewSet(ApiViewSet):
    model = User
    serializer_class = serializers.MeSerializer

    @action(detail=False)
    def me(self, request: Request) -> Response:
        """Who the token belongs to, and their roles."""
        return self.respond(self.user)

    @extend_schema(request=serializers.NameInput)
    @action(["put"], detail=False, url_path="name", url_name="name")
    def rename(self, request: Request) -> Response:
        """Correct the caller's own name."""
        data = self.body(serializers.NameInput)
        return self.respond(names.rename_person(actor=self.user, person=self.user, **data))

    @extend_schema(request=serializers.AcceptanceInput)
    @action(["post"], detail=False, permission_classes=[AllowAny])
    def join(self, request: Request) -> Response:
        """Accept an invitation: as the caller, or with no token as a new person."""
        caller = request.user if isinstance(request.user, User) else None
        return self.respond(services.accept_invitation(user=caller, **self.body(serializers.AcceptanceInput)))


class TokenViewSet(mixins.ListModelMixin, ApiViewSet):
    model = ApiToken
    visible_to = staticmethod(selectors.live_tokens)
    serializer_class = serializers.TokenSerializer

    def create(self, request: Request) -> Response:
        token, secret = services.create_token(actor=self.user, **self.body(serializers.TokenSerializer))
        return Response(self.get_serializer(token).data | {"secret": secret}, status=201)

    def destroy(self, request: Request, pk: str) -> Response:
        services.revoke_token(actor=self.user, token=self.get_object())
        return Response(status=204)


class OrganisationViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Organisation
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = serializers.OrganisationSerializer
    filterset_fields = ["kind", "nation"]

    def create(self, request: Request) -> Response:
        selectors.require_administrator(self.user)  # Before the uniqueness checks, which reveal names.
        data = self.body(serializers.OrganisationSerializer)
        organisation = services.create_organisation(actor=self.user, is_fictional=settings.DEMO, **data)
        return self.respond(organisation, status=201)

    @extend_schema(request=serializers.DetailsInput)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Set the address, the legal basis, or both."""
        organisation, data = self._administered(), self.body(serializers.DetailsInput)
        return self.respond(letterhead.set_details(actor=self.user, organisation=organisation, **data))

    @extend_schema(request=serializers.NameInput)
    @action(["put"], detail=True, url_path="name", url_name="name")
    def rename(self, request: Request, pk: str) -> Response:
        """Correct the name. What was signed or recorded keeps the earlier one."""
        organisation, data = self.get_object(), self.body(serializers.NameInput)
        return self.respond(names.rename_organisation(actor=self.user, organisation=organisation, **data))

    @extend_schema(responses=FILE)
    @action(detail=True, parser_classes=[MultiPartParser])
    def crest(self, request: Request, pk: str) -> FileResponse:
        """As a PNG, or 404 if there is none."""
        organisation = self.get_object()
        if not (png := organisation.crest):
            raise Http404
        return download(BytesIO(png), f"{organisation.code}.png", "image/png")

    @extend_schema(request=serializers.CrestInput, responses={204: None})
    @crest.mapping.post
    def upload_crest(self, request: Request, pk: str) -> Response:
        organisation, data = self._administered(), self.body(serializers.CrestInput)
        letterhead.set_crest(actor=self.user, organisation=organisation, **data)
        return Response(status=204)

    @extend_schema(responses={204: None})
    @crest.mapping.delete
    def remove_crest(self, request: Request, pk: str) -> Response:
        letterhead.set_crest(actor=self.user, organisation=self.get_object(), file=None)
        return Response(status=204)

    @extend_schema(responses=serializers.MemberSerializer(many=True), filters=False)
    @action(detail=True)
    def members(self, request: Request, pk: str) -> Response:
        return self.page_of(selectors.members(self.user, self.get_object()), serializers.MemberSerializer)

    @extend_schema(request=serializers.RolesInput, responses={204: None})
    @action(["put"], detail=True, url_path=f"members/(?P<member>{UUID_PATTERN})")
    def roles(self, request: Request, pk: str, member: str) -> Response:
        """Replace a member's roles. An empty list removes the member."""
        organisation, person = self._member(member)
        data = self.body(serializers.RolesInput)
        services.set_roles(actor=self.user, organisation=organisation, member=person, **data)
        return Response(status=204)

    @extend_schema(request=serializers.PostInput, responses={204: None})
    @action(["put"], detail=True, url_path=f"members/(?P<member>{UUID_PATTERN})/post")
    def member_post(self, request: Request, pk: str, member: str) -> Response:
        """Set the post that stands under a member's name on what they sign."""
        organisation, person = self._member(member)
        data = self.body(serializers.PostInput)
        letterhead.set_post(actor=self.user, organisation=organisation, member=person, **data)
        return Response(status=204)

    @extend_schema(request=serializers.NameInput, responses={204: None})
    @action(["put"], detail=True, url_path=f"members/(?P<member>{UUID_PATTERN})/name")
    def member_name(self, request: Request, pk: str, member: str) -> Response:
        """Correct the name of somebody who belongs only to organisations that the caller manages."""
        _, person = self._member(member)
        names.rename_person(actor=self.user, person=person, **self.body(serializers.NameInput))
        return Response(status=204)

    @extend_schema(responses=serializers.InvitationSerializer(many=True), filters=False)
    @action(detail=True)
    def invitations(self, request: Request, pk: str) -> Response:
        invitations = selectors.open_invitations(self.user, self.get_object())
        return self.page_of(invitations, serializers.InvitationSerializer)

    @extend_schema(
        request=serializers.InvitationSerializer, responses={201: serializers.InvitationSerializer}
    )
    @invitations.mapping.post
    def invite(self, request: Request, pk: str) -> Response:
        """The link to pass on is `/join/<secret>/`."""
        invitation, secret = services.invite(
            actor=self.user, organisation=self.get_object(), **self.body(serializers.InvitationSerializer)
        )
        return Response(serializers.InvitationSerializer(invitation).data | {"secret": secret}, status=201)

    @action(["delete"], detail=True, url_path=f"invitations/(?P<invitation>{UUID_PATTERN})")
    def revoke_invitation(self, request: Request, pk: str, invitation: str) -> Response:
        invitations = selectors.open_invitations(self.user, self.get_object())
        services.revoke_invitation(actor=self.user, invitation=get_object_or_404(invitations, pk=invitation))
        return Response(status=204)

    def _administered(self) -> Organisation:
        organisation: Organisation = self.get_object()
        self.user.require(Action.ADMINISTER, organisation)
        return organisation

    def _member(self, pk: str) -> tuple[Organisation, User]:
        organisation = self._administered()
        return organisation, get_object_or_404(selectors.people_in(organisation), pk=pk)
