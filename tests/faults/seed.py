"""Run against an installation: makes people, tokens and missions that await a signature, and prints them as JSON."""

import json
import sys
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from config.home import default_home
from config.runtime.servers import connected


def seed(count):
    from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret

    from apps.accounts.models import ApiToken
    from apps.demo.cast import cast_of, new_password
    from apps.demo.stories import Stories, assessment_of

    settings.REQUIRE_SECOND_FACTOR = False  # For this script alone. The installation keeps the rule.
    stories = Stories(cast := cast_of())
    design = stories.verification("Heron", "approved")
    missions = [stories.mission(design, "submitted", name=f"Mission {n}") for n in range(count)]
    TOTP.activate(cast["commander"], generate_totp_secret())
    tokens = {}
    for role, scope in {"commander": "sign", "planner": "write", "auditor": "read"}.items():
        token = ApiToken(
            user=cast[role], name="Faults", scope=scope, expires_at=timezone.now() + timedelta(1)
        )
        tokens[role] = token.generate()
        token.save()
    officer = cast["range_safety_officer"]
    return {
        "tokens": tokens,
        "unit": str(cast.unit.pk),
        "draft": str(stories.mission(design, "described", name="Draft").pk),
        "waiting": [[str(mission.pk), str(assessment_of(mission).pk)] for mission in missions],
        "officer": [officer.email, new_password(officer)],
    }


if __name__ == "__main__":
    with connected(default_home()):
        print(json.dumps(seed(int(sys.argv[1]))))
