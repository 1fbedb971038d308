"""Settings for the outside services that an administrator may name."""

from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured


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
    provider = {
        "provider_id": "sso",
        "name": env.str("SKYCASE_OIDC_NAME", default="single sign-on"),
        "client_id": _given(env, "SKYCASE_OIDC_CLIENT_ID"),
        "secret": _given(env, "SKYCASE_OIDC_CLIENT_SECRET"),
        "settings": {"server_url": issuer.rstrip("/"), "oauth_pkce_enabled": True},
    }
    return {"openid_connect": {"APPS": [provider]}}


def _given(env: environ.Env, name: str) -> str:
    if value := env.str(name, default=""):
        return str(value)
    raise ImproperlyConfigured(f"Set {name} too.")
