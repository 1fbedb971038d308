from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from apps.accounts.models import ApiToken, Scope, Secret, User


class TokenAuthentication(authentication.TokenAuthentication):
    keyword = "Bearer"

    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        """The scope is checked here, where no view can leave it out."""
        found: tuple[User, ApiToken] | None = super().authenticate(request)
        if found and found[1].scope == Scope.READ and request.method not in SAFE_METHODS:
            raise exceptions.PermissionDenied("This token can only read.")
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        tokens = ApiToken.objects.filter(Secret.LIVE, digest=Secret.digest_of(key), user__is_active=True)
        if token := tokens.select_related("user").first():
            return token.user, token
        raise exceptions.AuthenticationFailed("This token is not known, has expired or was revoked.")


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
