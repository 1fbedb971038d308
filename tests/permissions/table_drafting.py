from apps.accounts.roles import Kind
from tests.permissions.rows import *

OFFICER = {"policy_officer"}
DRAFT = of("policy_draft")
POPULATION = {"version": 1, "adjacent_density": "mean"}
SECRETS = {"Unpublished intention": OVERSEERS | ADMIN}
"""The others read it in the authority's audit trail."""


def new_draft(world):
    return {"title": "Next", "authority": world.cast.organisations[Kind.COMPETENT_AUTHORITY].pk}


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
    *both("drafting:publish", "api:policy-draft-publish", OFFICER, DRAFT, {"version": 1}),
    *both("drafting:carry-over", "api:policy-draft-carry-over", OFFICER, of("overtaken_draft")),
    *both("drafting:discard", "api:policy-draft-discard", OFFICER, DRAFT),
]
