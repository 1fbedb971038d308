from apps.demo.samples import SCENARIO
from apps.policy import services as policies
from apps.verifications.services import components, validity
from tests.permissions.rows import *
from tests.permissions.table_verifications import REASON, SUBMITTED
from tests.world import fresh, work


def suspended(world):
    """Inside the test's transaction."""
    job = validity.suspend(actor=world.cast["approver"], verification=world.approved, reason="Cracks")
    return [job.subject_id]


def flagged(world):
    stricter = {"musra": {"design_matrix": [[0.0] * 11] * 9}}
    policies.publish(
        actor=world.cast["policy_officer"],
        authority=world.cast.organisations["competent_authority"],
        version=1,
        changes=stricter,
    )
    return [world.approved.pk]


def upholding(world):
    return {"reason": "Flight trials show a margin", "flags": fresh(world.approved).flags}


def notice(world):
    work(validity.revoke(actor=world.cast["approver"], verification=world.approved, reason="Cracks"))
    return [world.approved.decision.notices.get().pk]


def fitted(world):
    components.fit(actor=world.cast["applicant"], verification=world.draft, component=world.parachute)
    return [world.draft.pk, world.parachute.pk]


def parachute(world):
    return {"component": world.parachute.pk}


MAKER = {"rival applicant", "rival reviewer", "rival approver"} | OVERSEERS
SECRETS = {"Canopy": anywhere(APPLICANT | AUTHORITY) | OVERSEERS}

ROWS = [
    *get("decisions:status", EVERYONE, lambda world: [world.approved.decision.pk]),
    *get("api:status-detail", EVERYONE, lambda world: [world.approved.decision.pk]),
    *both("verifications:suspend", "api:validity-suspend", APPROVER, of("approved"), REASON, SUBMITTED),
    *both("verifications:revoke", "api:validity-revoke", APPROVER, of("approved"), REASON, SUBMITTED),
    *both("verifications:reinstate", "api:validity-reinstate", APPROVER, suspended, REASON, SUBMITTED),
    *both("verifications:uphold", "api:validity-uphold", APPROVER, flagged, upholding, SUBMITTED),
    *get("api:notice-list", SIGNED_IN),
    *get("verifications:notice", SUBMITTED | UNIT, notice),
    *get("api:notice-pdf", SUBMITTED | UNIT, notice),
    # Components
    *get("verifications:components", SIGNED_IN),
    *get("api:component-list", SIGNED_IN),
    *get("verifications:detail", MAKER, of("parachute")),
    *get("verifications:working", MAKER, of("parachute")),
    *get("verifications:review", MAKER, of("parachute", "declarations", "figures")),
    *both("verifications:fit-component", "api:fitting-fit", APPLICANT, of("draft"), parachute),
    *form("verifications:remove-component", APPLICANT, fitted),
    *send("delete", "api:fitting-remove", APPLICANT, fitted),
    # Standard scenarios
    *get("api:scenario-list", SIGNED_IN),
    *both(
        "verifications:publish-scenario",
        "api:fitting-publish-scenario",
        APPROVER,
        of("approved"),
        SCENARIO,
        SUBMITTED,
    ),
    *form(
        "verifications:withdraw-scenario", APPROVER, of("approved", lambda w: w.scenario.pk), None, SUBMITTED
    ),
    *send("delete", "api:scenario-detail", APPROVER, of("scenario"), None, SUBMITTED | UNIT),
]
