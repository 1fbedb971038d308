from functools import cache

from django.utils import timezone

from apps.bundles.services import imports, notices
from apps.decisions.keys import certificates_pem
from apps.policy.selectors import current
from apps.verifications.services import validity
from tests.bundles import exported, upload
from tests.permissions.rows import *
from tests.permissions.table_verifications import SUBMITTED
from tests.world import fresh, work

INTERNAL = AUTHORITY | OVERSEERS
SECRETS = {"Trusted neighbour": INTERNAL, "Torn canopy": INTERNAL}


def bundled(world):
    """The applicant's. The other readers of the case have none, and must not get this one."""
    exported(world.cast["applicant"], world.approved, evidence="none")
    return [world.approved.pk]


@cache
def foreign_bundle(world):
    return exported(world.rival["applicant"], world.parachute)


def imported(world):
    file = upload(foreign_bundle(world))
    return [
        imports.import_bundle(actor=world.cast["reviewer"], organisation=world.cast.authority, file=file).pk
    ]


def to_import(world):
    return {"organisation": world.cast.authority.pk, "file": upload(foreign_bundle(world))}


def to_notify(world):
    """The rival's parachute is imported, and then suspended."""
    parachute = fresh(world.parachute)
    if parachute.is_valid:
        imported(world)
        work(validity.suspend(actor=world.rival["approver"], verification=parachute, reason="Torn canopy"))
    with parachute.decision.notices.get().file.open() as file:
        return {"organisation": world.cast.authority.pk, "file": upload(file.read())}


def notice(world):
    sent = to_notify(world) | {"organisation": world.cast.authority}
    return [notices.import_notice(actor=world.cast["approver"], **sent).pk]


def to_trust(world):
    file = upload(certificates_pem(world.abroad.authority), "abroad.pem")
    return {"organisation": world.cast.authority.pk, "name": "Abroad", "file": file}


def ruling(world):
    return {"policy": current("XA").pk, "valid_until": timezone.localdate()}


def overseer(world):
    return {"organisation": world.checkpoint.organisation_id}


def kept(world):
    with world.checkpoint.file.storage.open(world.checkpoint.file.name) as file:
        return overseer(world) | {"file": upload(file.read())}


def acting(page, api, roles, data, multipart=True):
    """Those with the role elsewhere may open the form, but cannot name this organisation."""
    options = {"sees": SIGNED_IN, "invalid_for": anywhere(roles) - roles}
    return [
        *get(page, anywhere(roles), sees=SIGNED_IN),
        *post(page, roles, None, data, **options),
        *post(api, roles, None, data, multipart=multipart, **options),
    ]


ROWS = [
    # Exports
    *both("bundles:export", "api:bundle-detail", SUBMITTED, of("approved"), {"evidence": "all"}),
    *both("bundles:export", "api:bundle-detail", UNIT | OVERSEERS, of("authorised"), {"evidence": "all"}),
    *get("api:bundle-detail", APPLICANT, bundled),
    *get("api:bundle-file", APPLICANT, bundled),
    *get("bundles:download", APPLICANT, bundled),
    # Checkpoints
    *get("bundles:checkpoints", anywhere(OVERSEERS), sees=SIGNED_IN),
    *get("api:checkpoint-list", SIGNED_IN),
    *acting("bundles:make-checkpoint", "api:checkpoint-list", OVERSEERS, overseer, multipart=False),
    *acting("bundles:check-kept", "api:checkpoint-check-file", OVERSEERS, kept),
    *get("api:checkpoint-detail", OVERSEERS, of("checkpoint")),
    *get("api:checkpoint-file", OVERSEERS, of("checkpoint")),
    *get("api:checkpoint-certificates", OVERSEERS, of("checkpoint")),
    *post("api:checkpoint-check", OVERSEERS, of("checkpoint")),
    *get("bundles:checkpoint-file", OVERSEERS, of("checkpoint")),
    *get("bundles:checkpoint-certificates", OVERSEERS, of("checkpoint")),
    *post("bundles:check-checkpoint", OVERSEERS, of("checkpoint")),
    # Imports
    *get("bundles:imports", anywhere(INTERNAL), sees=SIGNED_IN),
    *get("api:import-list", SIGNED_IN),
    *get("api:trusted-authority-list", SIGNED_IN),
    *acting("bundles:trust", "api:trusted-authority-list", APPROVER, to_trust),
    *form("bundles:withdraw-trust", APPROVER, of("trusted"), sees=INTERNAL),
    *send("delete", "api:trusted-authority-detail", APPROVER, of("trusted"), sees=INTERNAL),
    *acting("bundles:import-bundle", "api:import-list", AUTHORITY, to_import),
    *get("bundles:import", INTERNAL, imported),
    *get("bundles:import-file", INTERNAL, imported),
    *get("api:import-detail", INTERNAL, imported),
    *get("api:import-file", INTERNAL, imported),
    *get("api:import-proposal", INTERNAL, imported),
    *both("bundles:recognise", "api:import-recognise", APPROVER, imported, ruling, INTERNAL),
    *acting("bundles:import-notice", "api:imported-notice-list", APPROVER, to_notify),
    *get("api:imported-notice-list", SIGNED_IN, lambda world: notice(world)[:0]),
    *get("bundles:notice-file", INTERNAL, notice),
    *get("api:imported-notice-file", INTERNAL, notice),
]
