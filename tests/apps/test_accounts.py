from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from rest_framework.test import APIClient

from apps.accounts import services
from apps.accounts.models import ApiToken, Invitation, User
from apps.core.errors import ConflictError
from apps.demo.cast import new_password
from tests.world import fresh

NEWCOMER = {"name": "New Comer", "password": "a long enough phrase"}


def test_invited_person_joins_signs_in_and_has_the_role(world):
    browser = Client()
    browser.post(reverse("accounts:join", args=[world.invitation_secret]), NEWCOMER)
    browser.post(reverse("account_logout"))
    assert browser.get(world.planned.get_absolute_url()).status_code == 302

    browser.post(
        reverse("account_login"), {"login": "NewComer@demo.example", "password": NEWCOMER["password"]}
    )

    assert browser.get(world.planned.get_absolute_url()).status_code == 200


def test_invitation_works_once(world):
    user = services.accept_invitation(secret=world.invitation_secret, user=None, **NEWCOMER)
    with pytest.raises(ConflictError, match="used"):
        services.accept_invitation(secret=world.invitation_secret, user=user)


def test_invitation_expires(world):
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=5))
    assert Client().get(reverse("accounts:join", args=[world.invitation_secret])).status_code == 404


def test_invitation_lapses_when_its_sender_stops_being_an_admin(world, cast):
    services.set_roles(actor=cast["admin"], organisation=cast.unit, member=cast["planner"], roles=["admin"])
    services.set_roles(actor=cast["planner"], organisation=cast.unit, member=cast["admin"], roles=[])
    with pytest.raises(ConflictError):
        services.accept_invitation(secret=world.invitation_secret, user=None, **NEWCOMER)


def test_invitation_never_resets_an_existing_account(cast):
    _, secret = services.invite(
        actor=cast["admin"], organisation=cast.unit, email=cast["auditor"].email, roles=["planner"]
    )
    with pytest.raises(ConflictError, match="Sign in"):
        services.accept_invitation(secret=secret, user=None, **NEWCOMER)


def test_weak_password_is_named_and_the_name_is_kept(world):
    page = Client().post(
        reverse("accounts:join", args=[world.invitation_secret]), NEWCOMER | {"password": "short"}
    )
    assert "too short" in page.context["form"].errors["password"][0]
    assert 'value="New Comer"' in page.text
    assert not User.objects.filter(name="New Comer").exists()


def test_administrator_invites_only_a_first_admin_and_joins_nothing(cast):
    boss = cast.administrator
    new = services.create_organisation(actor=boss, name="New", code="NEW", kind="opu", nation="PT")
    with pytest.raises(ValidationError, match="first admin"):
        services.invite(actor=boss, organisation=new, email="a@b.example", roles=["planner"])
    _, secret = services.invite(actor=boss, organisation=new, email=boss.email, roles=["admin"])
    with pytest.raises(PermissionDenied, match="cannot join"):
        services.accept_invitation(secret=secret, user=boss)
    with pytest.raises(PermissionDenied):
        services.invite(actor=boss, organisation=cast.unit, email="a@b.example", roles=["admin"])


@pytest.mark.parametrize(
    ("member", "roles", "message"),
    [("admin", [], "needs an admin"), ("planner", ["approver"], "no role approver")],
)
def test_roles_that_cannot_be_set(cast, member, roles, message):
    with pytest.raises(ValidationError, match=message):
        services.set_roles(actor=cast["admin"], organisation=cast.unit, member=cast[member], roles=roles)


def test_removed_member_loses_access_at_once(world, cast, pages):
    browser = pages(cast["planner"])
    services.set_roles(actor=cast["admin"], organisation=cast.unit, member=cast["planner"], roles=[])
    assert browser.get(world.planned.get_absolute_url()).status_code == 404


def test_token_is_kept_hashed_and_works_until_it_is_revoked_or_expires(cast):
    def status(secret):
        return (
            APIClient()
            .get(reverse("api:account-me"), headers={"Authorization": f"Bearer {secret}"})
            .status_code
        )

    (revoked, first), (expired, second) = (
        services.create_token(actor=cast["planner"], name="x", days=1) for _ in "12"
    )
    assert (status(first), status(second), status("unknown")) == (200, 200, 401)
    assert first not in str(ApiToken.objects.values().get(pk=revoked.pk))

    services.revoke_token(actor=cast["planner"], token=revoked)
    ApiToken.objects.filter(pk=expired.pk).update(expires_at=timezone.now() - timedelta(seconds=5))

    assert (status(first), status(second)) == (401, 401)


def test_password_can_be_changed(cast, pages):
    user = fresh(cast["planner"])
    old, new = new_password(user), "another long phrase"
    pages(user).post(
        reverse("account_change_password"), {"oldpassword": old, "password1": new, "password2": new}
    )
    assert fresh(user).check_password(new)
