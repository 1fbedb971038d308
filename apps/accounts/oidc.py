"""Where the identity provider sends a person back. It checks more than django-allauth does by itself."""

from typing import Any

from allauth.socialaccount.models import SocialApp, SocialLogin
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse


class _Adapter(OpenIDConnectOAuth2Adapter):  # type: ignore[misc]
    def complete_login(self, request: HttpRequest, app: SocialApp, *args: Any, **kwargs: Any) -> SocialLogin:
        if self.openid_config["issuer"].rstrip("/") != app.settings["server_url"]:
            raise OAuth2Error("The provider calls itself by another issuer's name.")
        if not kwargs["response"].get("id_token"):
            raise OAuth2Error("The provider sent no identity token.")
        self.did_fetch_access_token = False  # Otherwise the token's signature is taken on trust.
        return super().complete_login(request, app, *args, **kwargs)


@login_not_required
def callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    adapter = _Adapter(request, provider_id)
    try:
        adapter.get_provider()
    except SocialApp.DoesNotExist:
        raise Http404 from None
    response: HttpResponse = OAuth2CallbackView.adapter_view(adapter)(request)
    return response
