from typing import Any

from rest_framework import serializers

from apps.accounts import crests, letterhead
from apps.accounts.models import ApiToken, Invitation, Membership, Organisation, User
from apps.accounts.roles import Role
from apps.core.api import Input, ModelInput


class OrganisationSerializer(ModelInput):
    class Meta:
        model = Organisation
        fields = ["id", "name", "code", "kind", "nation", "is_fictional", *letterhead.DETAILS]
        read_only_fields = ["is_fictional", *letterhead.DETAILS]


class DetailsInput(ModelInput):
    class Meta:
        model = Organisation
        fields = letterhead.DETAILS


class CrestInput(Input):
    file = serializers.FileField(help_text=crests.LIMITS)


class NameInput(Input):
    name = serializers.CharField(max_length=200)


class PostInput(Input):
    post = serializers.CharField(max_length=200, allow_blank=True)


class MembershipSerializer(serializers.ModelSerializer[Membership]):
    organisation = OrganisationSerializer()

    class Meta:
        model = Membership
        fields = ["organisation", "role", "post"]


class MeSerializer(serializers.ModelSerializer[User]):
    memberships = MembershipSerializer(many=True)

    class Meta:
        model = User
        fields = ["id", "name", "email", "is_administrator", "memberships"]


class RolesInput(Input):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices), max_length=len(Role))


class MemberSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="user.id")
    name = serializers.CharField(source="user.name")
    email = serializers.EmailField(source="user.email")
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices))
    post = serializers.CharField()


class InvitationSerializer(RolesInput, ModelInput):
    secret = serializers.CharField(read_only=True, help_text="Given once, when the invitation is made.")

    class Meta:
        model = Invitation
        fields = ["id", "email", "roles", "expires_at", "secret"]
        read_only_fields = ["expires_at"]


class AcceptanceInput(Input):
    secret = serializers.CharField(max_length=100)
    name = serializers.CharField(max_length=200, default="", help_text="For a new account.")
    password = serializers.CharField(max_length=500, default="", trim_whitespace=False, write_only=True)


class TokenSerializer(ModelInput):
    days = serializers.IntegerField(default=90, write_only=True)
    secret = serializers.CharField(read_only=True, help_text="Given once, when the token is made.")

    class Meta:
        model = ApiToken
        fields = ["id", "name", "scope", "days", "expires_at", "secret"]
        read_only_fields = ["expires_at"]
