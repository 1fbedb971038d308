"""Settings for the outside services that an administrator may name."""

from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured


def checking_certificates(redis_url: str) -> str:
    """Celery takes any certificate from a `rediss://` server, unless the address says otherwise."""
    parts = urlsplit(redis_url)
    if parts.scheme != "rediss":
        return redis_url
    options = {"ssl_cert_reqs": "required", "ssl_check_hostname": "true"} | dict(parse_qsl(parts.query))
    return parts._replace(query=urlencode(options)).geturl()


def s3_storage(env: environ.Env) -> dict[str, Any]:
    """The address and the keys must be given, so that the client never goes looking for them."""
    from botocore.config import Config

    client = Config(
        connect_timeout=5,
        retries={"mode": "standard", "total_max_attempts": 3},
        s3={"addressing_style": "path"},
        request_checksum_calculation="when_required",  # Not every compatible store takes the newer checksums.
    )
    return {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": env.str("SKYCASE_S3_BUCKET"),
            "endpoint_url": _given(env, "SKYCASE_S3_ENDPOINT"),
            "access_key": _given(env, "SKYCASE_S3_ACCESS_KEY"),
            "secret_key": _given(env, "SKYCASE_S3_SECRET_KEY"),
            "region_name": env.str("SKYCASE_S3_REGION", default="us-east-1"),
            "client_config": client,
            "file_overwrite": False,
            "max_memory_size": 10_000_000,
        },
    }


def oidc_providers(env: environ.Env) -> dict[str, Any]:
    if not (issuer := env.str("SKYCASE_OIDC_ISSUER", default="")):
        return {"openid_connect": {"APPS": []}}
    method = env.str("SKYCASE_OIDC_CLIENT_AUTH", default="")
    if method not in ("", "client_secret_basic", "client_secret_post"):
        raise ImproperlyConfigured("SKYCASE_OIDC_CLIENT_AUTH is client_secret_basic or client_secret_post.")
    provider = {
        "provider_id": "sso",
        "name": env.str("SKYCASE_OIDC_NAME", default="single sign-on"),
        "client_id": _given(env, "SKYCASE_OIDC_CLIENT_ID"),
        "secret": _given(env, "SKYCASE_OIDC_CLIENT_SECRET"),
        "settings": {
            "server_url": issuer.rstrip("/"),
            "oauth_pkce_enabled": True,
            "token_auth_method": method,
        },
    }
    return {"openid_connect": {"APPS": [provider]}}


def pkcs11_token(env: environ.Env) -> dict[str, str]:
    if not (module := env.str("SKYCASE_PKCS11_MODULE", default="")):
        return {}
    return {
        "module": module,
        "label": _given(env, "SKYCASE_PKCS11_TOKEN"),
        "pin": _given(env, "SKYCASE_PKCS11_PIN"),
    }


def _given(env: environ.Env, name: str) -> str:
    if value := env.str(name, default=""):
        return str(value)
    raise ImproperlyConfigured(f"Set {name} too.")
