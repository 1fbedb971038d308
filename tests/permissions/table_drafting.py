from apps.accounts.roles import Kind
from apps.drafting import services
from tests.acts import publish_policy, second_officer, tomorrow
from tests.permissions.rows import *
from tests.world import work

OFFICER = {"policy_officer"}
DRAFT = of("policy_draft")
POPULATION = {"version": 1, "adjacent_density": "mean"}
SECRETS = {"Unpublished intention": OVERSEERS | ADMIN}
"""The others read it in the authority's audit trail."""


def new_draft(world):
    return {"title": "Next", "authority": world.cast.organisations[Kind.COMPETENT_AUTHORITY].pk}


def checked(world):
    """Inside the test's transaction, as are the next three."""
    work(services.request_impact(actor=world.cast["policy_officer"], draft=world.policy_draft))
    return [world.policy_draft.pk]


def of_a_colleague(world):
    colleague = second_officer(world.cast)
    world.policy_draft.editors.set([colleague])
    return checked(world)


def with_a_colleague(world):
    second_officer(world.cast)
    return checked(world)


def coming(world):
    return [publish_policy(world.cast, on=tomorrow(), verification_days=9).pk]


def day(world):
    return {"version": 1, "takes_effect_on": tomorrow()}


ROWS = [
    *get("drafting:list", anywhere(OFFICER), None, SIGNED_IN),
    *get("api:policy-draft-list", SIGNED_IN),
    *get("drafting:start", anywhere(OFFICER), None, SIGNED_IN),
    *post("drafting:start", OFFICER, None, new_draft, SIGNED_IN, invalid_for={"foreign policy_officer"}),
    *post(
        "api:policy-draft-list", OFFICER, None, new_draft, SIGNED_IN, invalid_for={"foreign policy_officer"}
    ),
    *get("drafting:detail", OFFICER, DRAFT),
    *get("api:policy-draft-detail", OFFICER, DRAFT),
    *get("api:policy-draft-impact", OFFICER, DRAFT),
    *get("api:policy-draft-cases", OFFICER, DRAFT),
    *form("drafting:change", OFFICER, of("policy_draft", "population"), POPULATION),
    *send(
        "patch",
        "api:policy-draft-detail",
        OFFICER,
        DRAFT,
        {"version": 1, "changes": {"verification_days": 9}},
    ),
    *both("drafting:check", "api:policy-draft-check", OFFICER, DRAFT),
    *both("drafting:publish", "api:policy-draft-publish", OFFICER, checked, {"version": 1}),
    *both("drafting:schedule", "api:policy-draft-schedule", OFFICER, DRAFT, day),
    *both("drafting:request-approval", "api:policy-draft-request-approval", OFFICER, with_a_colleague),
    *both("drafting:approve", "api:policy-draft-approve", OFFICER, of_a_colleague, {"version": 1}),
    *both("policy:withdraw", "api:policy-withdraw", OFFICER, coming, {"reason": "Too soon"}, SIGNED_IN),
    *both("drafting:carry-over", "api:policy-draft-carry-over", OFFICER, of("overtaken_draft")),
    *both("drafting:discard", "api:policy-draft-discard", OFFICER, DRAFT),
]
