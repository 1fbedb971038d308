from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from apps.accounts import letterhead
from tests.keys import pkcs12_file
from tests.permissions.rows import *

SEES_UNIT = UNIT | ADMIN | OVERSEERS | anywhere(APPROVER) | {"administrator"}
NEW_ORGANISATION = {"name": "New", "code": "NEW", "kind": "nmaa", "nation": "PT"}
INVITATION = {"email": "someone@demo.example", "roles": ["planner"]}
NAME, POST, DETAILS = {"name": "Another Name"}, {"post": "Adjutant"}, {"address": "North Field"}
NEWCOMER = {"name": "New Comer", "password": "a long enough phrase"}


def unit(world):
    return [world.cast.unit.pk]


def member(world):
    return [world.cast.unit.pk, world.cast["planner"].pk]


def invitation(world):
    return [world.cast.unit.pk, world.invitation.pk]


def key(world):
    return {"file": SimpleUploadedFile("key.p12", pkcs12_file("secret")), "password": "secret"}


def crest(world):
    png = BytesIO()
    Image.new("RGB", (8, 8)).save(png, "PNG")
    return {"file": SimpleUploadedFile("crest.png", png.getvalue())}


def unit_with_a_crest(world):
    letterhead.set_crest(actor=world.cast["admin"], organisation=world.cast.unit, **crest(world))
    return unit(world)


def policy(world):
    return [world.approved.policy_id]


ROWS = [
    *get("account_login", EVERYONE),
    *get("account_logout", SIGNED_IN),
    *get("account_inactive", EVERYONE),
    *get("account_change_password", SIGNED_IN),
    *get("account_set_password", SIGNED_IN),
    *(
        row
        for route in (
            *("account_reauthenticate", "mfa_index", "mfa_reauthenticate", "mfa_reauthenticate_webauthn"),
            *("mfa_activate_totp", "mfa_add_webauthn", "mfa_list_webauthn", "mfa_generate_recovery_codes"),
        )
        for row in get(route, SIGNED_IN)
    ),
    # Nobody in the world has a second factor.
    *get("mfa_deactivate_totp", set()),
    *get("mfa_view_recovery_codes", set()),
    *get("mfa_download_recovery_codes", set()),
    *get("mfa_edit_webauthn", set(), lambda world: [0]),
    *get("mfa_remove_webauthn", set(), lambda world: [0]),
    *get("dashboard:home", SIGNED_IN),
    *get("api:work-queues", SIGNED_IN),
    *get("api:work-first-steps", SIGNED_IN),
    *get("api:schema", EVERYONE),
    *get("api:docs", EVERYONE),
    # One's own account
    *get("accounts:account", SIGNED_IN),
    *form("accounts:end-sessions", SIGNED_IN),
    *get("api:account-me", SIGNED_IN),
    *form("accounts:own-name", SIGNED_IN, None, NAME),
    *send("put", "api:account-name", SIGNED_IN, None, NAME),
    *get("api:token-list", SIGNED_IN),
    *both(
        "accounts:create-token",
        "api:token-list",
        SIGNED_IN,
        None,
        {"name": "Script", "scope": "read", "days": 1},
    ),
    *form("accounts:revoke-token", APPLICANT, of("token")),
    *send("delete", "api:token-detail", APPLICANT, of("token")),
    *get("accounts:join", EVERYONE, lambda world: [world.invitation_secret]),
    *post("accounts:join", {"anonymous"}, lambda world: [world.invitation_secret], NEWCOMER, SIGNED_IN),
    *post(
        "api:account-join",
        {"anonymous"},
        None,
        lambda w: NEWCOMER | {"secret": w.invitation_secret},
        SIGNED_IN,
    ),
    # Organisations
    *get("accounts:organisations", SIGNED_IN),
    *get("api:organisation-list", SIGNED_IN),
    *both(
        "accounts:create-organisation",
        "api:organisation-list",
        {"administrator"},
        None,
        NEW_ORGANISATION,
        SIGNED_IN,
    ),
    *get("accounts:organisation", SEES_UNIT, unit),
    *get("api:organisation-detail", SEES_UNIT, unit),
    *form("accounts:rename", ADMIN | {"administrator"}, unit, NAME, SEES_UNIT),
    *send("put", "api:organisation-name", ADMIN | {"administrator"}, unit, NAME, SEES_UNIT),
    *form("accounts:details", ADMIN, unit, DETAILS, SEES_UNIT),
    *send("patch", "api:organisation-detail", ADMIN, unit, DETAILS, SEES_UNIT),
    *form("accounts:crest", ADMIN, unit, crest, SEES_UNIT),
    *form("accounts:remove-crest", ADMIN, unit_with_a_crest, None, SEES_UNIT),
    *get("api:organisation-crest", SEES_UNIT, unit_with_a_crest),
    *post("api:organisation-crest", ADMIN, unit, crest, SEES_UNIT, multipart=True),
    *send("delete", "api:organisation-crest", ADMIN, unit_with_a_crest, None, SEES_UNIT),
    *form("accounts:post", ADMIN, member, POST, SEES_UNIT),
    *send("put", "api:organisation-member-post", ADMIN, member, POST, SEES_UNIT),
    *form("accounts:member-name", ADMIN, member, NAME, SEES_UNIT),
    *send("put", "api:organisation-member-name", ADMIN, member, NAME, SEES_UNIT),
    *get("api:organisation-members", ADMIN, unit, SEES_UNIT),
    *form("accounts:roles", ADMIN, member, {"roles": ["commander"]}, SEES_UNIT),
    *send("put", "api:organisation-roles", ADMIN, member, {"roles": ["commander"]}, SEES_UNIT),
    *get("api:organisation-invitations", ADMIN, unit, SEES_UNIT),
    *both("accounts:invite", "api:organisation-invitations", ADMIN, unit, INVITATION, SEES_UNIT),
    *form("accounts:revoke-invitation", ADMIN, invitation, None, SEES_UNIT),
    *send("delete", "api:organisation-revoke-invitation", ADMIN, invitation, None, SEES_UNIT),
    *get("decisions:certificates", SEES_UNIT, unit),
    *get("api:signing-certificates", SEES_UNIT, unit),
    *form("decisions:import-key", ADMIN, unit, key, SEES_UNIT),
    *post("api:signing-import-key", ADMIN, unit, key, SEES_UNIT, multipart=True),
    *both("decisions:rotate-key", "api:signing-rotate-key", ADMIN, unit, None, SEES_UNIT),
    # Policies
    *get("policy:list", SIGNED_IN),
    *get("policy:detail", SIGNED_IN, policy),
    *get("api:policy-list", SIGNED_IN),
    *get("api:policy-detail", SIGNED_IN, policy),
    # Jobs
    *get("api:job-list", SIGNED_IN),
    *get("cases:job", UNIT, of("failed_job")),
    *get("api:job-detail", UNIT, of("failed_job")),
    *post("cases:job", PLANNER, of("failed_job"), None, UNIT),
    *post("api:job-retry", PLANNER, of("failed_job"), None, UNIT),
    # The audit trail
    *get("oversight:events", anywhere(OVERSEERS), None, SIGNED_IN),
    *get("oversight:chains", anywhere(OVERSEERS), None, SIGNED_IN),
    *get("oversight:export", anywhere(OVERSEERS), lambda world: ["csv"], SIGNED_IN),
    *get("api:event-export", anywhere(OVERSEERS), lambda world: ["jsonl"], SIGNED_IN),
    *get("api:event-list", SIGNED_IN),
    *get("api:chain-list", SIGNED_IN),
    *(
        row
        for route in ("oversight:chain", "api:chain-detail", "api:chain-check")
        for row in [
            *get(route, OVERSEERS, of("approved")),
            *get(route, set(), of("draft")),
            *get(route, set(), of("planned")),
        ]
    ),
]
