import environ
import httpx
import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from cryptography.hazmat.primitives.asymmetric import rsa
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from config.optional import oidc_providers
from tests.mocks import IdentityProvider, web

NEWCOMER = {"sub": "17", "email": "Newcomer@demo.example", "email_verified": True, "name": "New Comer"}
pytestmark = pytest.mark.usefixtures("outside_the_demo", "world")


@pytest.fixture
def provider(settings, monkeypatch):
    with web(provider := IdentityProvider()) as address:
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("SKYCASE_OIDC_ISSUER", address)
        monkeypatch.setenv("SKYCASE_OIDC_CLIENT_ID", provider.CLIENT)
        monkeypatch.setenv("SKYCASE_OIDC_CLIENT_SECRET", provider.SECRET)
        settings.SOCIALACCOUNT_PROVIDERS = oidc_providers(environ.Env())
        yield provider


def sign_on(provider, claims, browser=None):
    """The page that the person ends on."""
    provider.claims, browser = claims, browser or Client()
    away = browser.get(reverse("openid_connect_login", args=["sso"])).url
    return browser.get(httpx.get(away, trust_env=False).headers["Location"], follow=True)


def test_invited_person_joins_with_the_invitations_roles_and_comes_back(provider, client):
    assert "Sign in with single sign-on" in client.get(reverse("account_login")).text
    for _ in range(2):
        user = sign_on(provider, NEWCOMER).wsgi_request.user
        assert (user.name, user.has_usable_password()) == ("New Comer", False)
        assert [membership.role for membership in user.memberships.all()] == ["planner"]


def test_person_with_no_password_can_set_up_a_second_factor_and_is_then_asked_for_it(provider, client):
    user = sign_on(provider, NEWCOMER, client).wsgi_request.user
    assert client.get(reverse("mfa_activate_totp")).status_code == 200
    TOTP.activate(User.objects.get(pk=user.pk), generate_totp_secret())
    assert sign_on(provider, NEWCOMER).wsgi_request.path == reverse("mfa_authenticate")


@pytest.mark.parametrize(
    ("claims", "reason"),
    [
        ({"email": "stranger@demo.example"}, "has not been invited"),
        ({"email_verified": False}, "has not confirmed"),
        ({"email": "planner@demo.example"}, "This address has an account"),
    ],
)
def test_nobody_else_gets_in(provider, claims, reason):
    people = User.objects.count()
    page = sign_on(provider, NEWCOMER | claims)
    assert reason in page.text
    assert (page.wsgi_request.user.is_authenticated, User.objects.count()) == (False, people)


@pytest.mark.parametrize(
    "fault",
    [{"audience": "another"}, {"issuer": "another"}, {"key": rsa.generate_private_key(65537, 2048)}],
    ids=lambda fault: next(iter(fault)),
)
def test_identity_token_that_is_not_ours_or_not_the_providers_is_refused(provider, fault):
    vars(provider).update(fault)
    page = sign_on(provider, NEWCOMER)
    assert ("has failed" in page.text, page.wsgi_request.user.is_authenticated) == (True, False)


def test_member_links_their_account_while_signed_in(provider, cast, pages):
    claims = NEWCOMER | {"email": cast["planner"].email}
    sign_on(provider, claims, pages(cast["planner"]))
    assert sign_on(provider, claims).wsgi_request.user == cast["planner"]


def test_without_a_provider_there_is_no_such_page(client):
    assert client.get(reverse("openid_connect_login", args=["sso"])).status_code == 404
