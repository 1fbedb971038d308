import time

import flask
import httpx
import jwt
import oidc_provider_mock
import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from config.optional import oidc_providers
from tests.keys import new_key
from tests.services.programs import free_port, web
from tests.services.support import logged

NEWCOMER = {"sub": "17", "email": "Newcomer@demo.example", "email_verified": True, "name": "New Comer"}
DISCOVERY, TOKEN, KEYS, USERINFO = "/.well-known/openid-configuration", "/oauth2/token", "/jwks", "/userinfo"
pytestmark = [
    pytest.mark.usefixtures("outside_the_demo", "world"),
    pytest.mark.filterwarnings("ignore::DeprecationWarning:(authlib|oidc_provider_mock)"),
]


class Provider:
    """oidc-provider-mock. `changes` holds, by path, a function that rewrites its JSON reply, or a status."""

    def __init__(self):
        self.application, self.changes = oidc_provider_mock.app(require_client_registration=True), {}
        self.application.after_request(self._changed)

    def _changed(self, response):
        change = self.changes.get(flask.request.path)
        if isinstance(change, int):
            return flask.Response(status=change)
        return flask.jsonify(change(response.json)) if change else response

    def call(self, method, path, **options):
        return httpx.request(method, httpx.URL(self.address).join(path), trust_env=False, **options)

    def issues(self, claims=(), *, key=None, headers=None):
        """Identity tokens with other claims, under a key that it publishes with no `kid` or `alg`."""
        own = new_key()
        published = jwt.algorithms.ECAlgorithm.to_jwk(own.public_key(), as_dict=True)

        def signed_again(reply):
            first = jwt.decode(reply["id_token"], options={"verify_signature": False})
            return reply | {"id_token": jwt.encode(first | dict(claims), key or own, "ES256", headers)}

        self.changes |= {KEYS: lambda reply: {"keys": [*reply["keys"], published]}, TOKEN: signed_again}


@pytest.fixture
def provider(settings, setenv):
    def register(method="client_secret_basic", **variables):
        wish = {"redirect_uris": [f"http://testserver{callback}"], "token_endpoint_auth_method": method}
        client = provider.call("POST", "/oauth2/clients", json=wish).json()
        variables = {
            "SKYCASE_OIDC_ISSUER": provider.address,
            "SKYCASE_OIDC_CLIENT_ID": client["client_id"],
            "SKYCASE_OIDC_CLIENT_SECRET": client["client_secret"],
        } | variables
        settings.SOCIALACCOUNT_PROVIDERS = oidc_providers(setenv(variables))

    setenv({"no_proxy": "127.0.0.1", "AUTHLIB_INSECURE_TRANSPORT": "1"})
    provider, callback = Provider(), reverse("openid_connect_callback", args=["sso"])
    with web(provider.application) as provider.address:
        provider.register = register
        register()
        yield provider


def sign_on(provider, claims, browser=None, *, meanwhile=None, **answer):
    """The page that the person ends on."""
    browser = browser or Client()
    provider.call("PUT", f"/users/{claims['sub']}", json=claims)
    away = browser.get(reverse("openid_connect_login", args=["sso"])).url
    assert "code_challenge_method=S256" in away
    back = provider.call("POST", away, data={"sub": claims["sub"], **answer}).headers["Location"]
    provider.changes |= meanwhile or {}
    return browser.get(back, follow=True)


def gets_in(provider, claims=NEWCOMER):
    return sign_on(provider, claims).wsgi_request.user.is_authenticated


def cause(caplog):
    return logged(caplog, "single_sign_on_refused")[-1]["cause"]


def without(*names):
    return lambda reply: {name: value for name, value in reply.items() if name not in names}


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
    ("claims", "words"),
    [
        (lambda now: {"aud": "another"}, "Audience"),
        (lambda now: {"azp": "another"}, "another client"),
        (lambda now: {"iss": "another"}, "Invalid issuer"),
        (lambda now: {"sub": "18"}, "another subject"),
        (lambda now: {"exp": now - 300}, "expired"),
        (lambda now: {"iat": now + 300}, "not yet valid"),
    ],
)
def test_identity_token_that_is_not_for_this_sign_in_is_refused_and_the_cause_logged(
    provider, caplog, claims, words
):
    provider.issues(claims(int(time.time())))
    assert (gets_in(provider), words in cause(caplog)) == (False, True)


def test_identity_token_that_the_provider_did_not_sign_is_refused(provider, caplog):
    provider.issues(key=new_key())
    assert (gets_in(provider), "None of the provider's published keys" in cause(caplog)) == (False, True)
    provider.changes[TOKEN] = lambda reply: reply | {"id_token": jwt.encode(NEWCOMER, None, "none")}
    assert (gets_in(provider), "algorithm is not allowed" in cause(caplog)) == (False, True)


@pytest.mark.parametrize("headers", [None, {"kid": "in the token alone"}])
def test_keys_need_no_kid_and_the_providers_clock_may_be_a_little_fast(provider, headers):
    provider.issues(dict.fromkeys(["iat", "nbf"], int(time.time()) + 60), headers=headers)
    assert gets_in(provider)


def test_client_authenticates_as_the_provider_lists_or_the_operator_says(provider, caplog):
    provider.register("client_secret_post")
    assert (gets_in(provider), "invalid_client" in cause(caplog)) == (False, True)
    provider.changes[DISCOVERY] = lambda reply: (
        reply | {"token_endpoint_auth_methods_supported": ["client_secret_post"]}
    )
    assert gets_in(provider)
    provider.register("client_secret_basic", SKYCASE_OIDC_CLIENT_AUTH="client_secret_basic")
    assert gets_in(provider)


@pytest.mark.parametrize(
    "changes",
    [
        {USERINFO: without("email_verified")},
        {USERINFO: without("email", "email_verified")},
        {DISCOVERY: without("userinfo_endpoint")},
    ],
)
def test_address_may_be_confirmed_in_the_token_alone(provider, changes):
    provider.changes = changes
    assert gets_in(provider)


def test_tokens_confirmation_does_not_cover_another_address(provider, caplog):
    provider.issues({"email": "other@demo.example"})
    provider.changes[USERINFO] = without("email_verified")
    assert (gets_in(provider), "has not confirmed" in cause(caplog)) == (False, True)


def test_cancelling_is_logged(provider, caplog):
    assert "was cancelled" in sign_on(provider, NEWCOMER, action="deny").text
    assert "access_denied" in cause(caplog)


@pytest.mark.parametrize(
    ("path", "change", "words"),
    [
        *((path, 503, "503") for path in (DISCOVERY, KEYS, USERINFO)),
        (TOKEN, 503, "access token"),
        (KEYS, 200, "Expecting value"),
        (USERINFO, lambda reply: [reply], "JSON object"),
        (DISCOVERY, without("jwks_uri"), "lacks jwks_uri"),
        (DISCOVERY, lambda reply: reply | {"issuer": "another"}, "another issuer"),
    ],
)
def test_provider_that_fails_midway_leads_back_to_the_sign_in_page(provider, caplog, path, change, words):
    page = sign_on(provider, NEWCOMER, meanwhile={path: change})
    assert (page.wsgi_request.path, words in cause(caplog)) == (reverse("account_login"), True)


def test_provider_that_is_away_leads_back_to_the_sign_in_page(provider, client, caplog):
    provider.register(SKYCASE_OIDC_ISSUER=f"http://127.0.0.1:{free_port()}")
    page = client.get(reverse("openid_connect_login", args=["sso"]), follow=True)
    assert ("does not answer" in page.text, "Connection refused" in cause(caplog)) == (True, True)


def test_member_links_their_account_while_signed_in(provider, cast, pages):
    claims = NEWCOMER | {"email": cast["planner"].email}
    sign_on(provider, claims, pages(cast["planner"]))
    assert sign_on(provider, claims).wsgi_request.user == cast["planner"]


def test_without_a_provider_there_is_no_such_page(client):
    assert client.get(reverse("openid_connect_login", args=["sso"])).status_code == 404
