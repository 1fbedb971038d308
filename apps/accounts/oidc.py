"""Single sign-on by OpenID Connect Core 1.0, where django-allauth checks too little or refuses too much."""

from functools import cached_property
from typing import Any
from urllib.parse import quote

from allauth.socialaccount.adapter import get_adapter
from allauth.socialaccount.helpers import render_authentication_error
from allauth.socialaccount.models import SocialApp, SocialLogin, SocialToken
from allauth.socialaccount.providers.oauth2.client import OAuth2Client, OAuth2Error
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView, OAuth2LoginView
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from requests import RequestException

from apps.accounts import identity_tokens

_ENDPOINTS = ("issuer", "authorization_endpoint", "token_endpoint", "jwks_uri")  # Discovery 1.0, section 3


class _Adapter(OpenIDConnectOAuth2Adapter):  # type: ignore[misc]
    @cached_property
    def openid_config(self) -> dict[str, Any]:
        provider = self.get_provider()
        config = _fetch(provider.server_url)
        if missing := [name for name in _ENDPOINTS if not isinstance(config.get(name), str)]:
            raise OAuth2Error(f"The provider's configuration lacks {', '.join(missing)}.")
        if config["issuer"].rstrip("/") != provider.app.settings["server_url"]:
            raise OAuth2Error(f"The provider calls itself by another issuer's name: {config['issuer']}")
        return config

    @property
    def basic_auth(self) -> bool:
        """A provider that lists no method takes HTTP Basic (Discovery 1.0, section 3)."""
        listed = self.openid_config.get("token_endpoint_auth_methods_supported") or ()
        chosen = self.get_provider().app.settings["token_auth_method"]
        return chosen == "client_secret_basic" if chosen else "client_secret_post" not in listed

    def get_client(self, request: HttpRequest, app: SocialApp) -> OAuth2Client:
        client = super().get_client(request, app)
        if client.basic_auth:  # RFC 6749, 2.3.1
            client.consumer_key, client.consumer_secret = quote(app.client_id, ""), quote(app.secret, "")
        return client

    def complete_login(
        self, request: HttpRequest, app: SocialApp, token: SocialToken, **kwargs: Any
    ) -> SocialLogin:
        config = self.openid_config
        if not (identity := kwargs["response"].get("id_token")):
            raise OAuth2Error("The provider sent no identity token.")
        claims = identity_tokens.claims(
            identity, keys=_fetch(config["jwks_uri"]), issuer=config["issuer"], client_id=app.client_id
        )
        person = claims
        if address := config.get("userinfo_endpoint"):
            person = _merged(claims, _fetch(address, Authorization=f"Bearer {token.token}"))
        return self.get_provider().sociallogin_from_response(
            request, {"id_token": claims, "userinfo": person}
        )


@login_not_required
def login(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _serve(OAuth2LoginView, request, provider_id)


@login_not_required
def callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _serve(OAuth2CallbackView, request, provider_id)


def _serve(view: Any, request: HttpRequest, provider_id: str) -> HttpResponse:
    adapter = _Adapter(request, provider_id)
    try:
        provider = adapter.get_provider()
    except SocialApp.DoesNotExist:
        raise Http404 from None
    response: HttpResponse
    try:
        adapter.openid_config  # noqa: B018 (both views need it where they expect no failure)
        response = view.adapter_view(adapter)(request)
    except (OAuth2Error, RequestException) as error:
        response = render_authentication_error(request, provider, exception=error)
    return response


def _fetch(address: str, **headers: str) -> dict[str, Any]:
    with get_adapter().get_requests_session() as session:
        response = session.get(address, headers=headers)
    response.raise_for_status()
    if not isinstance(reply := response.json(), dict):
        raise OAuth2Error(f"{address} did not answer with a JSON object.")
    return reply


def _merged(token: dict[str, Any], userinfo: dict[str, Any]) -> dict[str, Any]:
    """A provider may put a claim in either. Its word that an address is confirmed holds for that address alone."""
    if userinfo.get("sub") != token["sub"]:  # Core 1.0, 5.3.2
        raise OAuth2Error("UserInfo is about another subject than the identity token.")
    person = token | {name: value for name, value in userinfo.items() if value is not None}
    if str(person.get("email")).lower() != str(token.get("email")).lower():
        person["email_verified"] = userinfo.get("email_verified")
    return person
