"""Things that people do after a first signature, for the tests of what that changes."""

from datetime import timedelta

from django.utils import timezone

from apps.accounts.models import Membership, User
from apps.accounts.roles import Kind
from apps.checklists.services import save_answer
from apps.decisions.selectors import present_status
from apps.demo import samples
from apps.demo.stories import assessment_of
from apps.policy import selectors as policies
from apps.policy.services import publish
from apps.verifications.services import application, approval, components, review
from tests.world import fresh, work

PARACHUTE_QUESTION = ("declarations", "A.3.2")


def status_of(case):
    return present_status(fresh(case).decision)


def publish_policy(cast, on=None, **changes):
    """A section's values are merged with those that it has."""
    current = policies.current(cast.unit.nation)
    was = current.values.model_dump()
    changes = {name: was[name] | new if isinstance(new, dict) else new for name, new in changes.items()}
    authority = cast.organisations[Kind.COMPETENT_AUTHORITY]
    return publish(
        actor=cast["policy_officer"],
        authority=authority,
        version=current.number,
        changes=changes,
        takes_effect_on=on,
    )


def tomorrow():
    return timezone.localdate() + timedelta(days=1)


def second_officer(cast, name="Second Officer"):
    officer = User.objects.create(email=f"{name.replace(' ', '.').lower()}@example.org", name=name)
    authority = cast.organisations[Kind.COMPETENT_AUTHORITY]
    Membership.objects.create(user=officer, organisation=authority, role="policy_officer")
    return officer


def recommended(stories, case):
    cast = stories.cast
    application.submit(actor=cast["applicant"], verification=case, authority=cast.authority)
    stories.review(review.start_review(actor=cast["reviewer"], verification=case))
    advice = samples.COMPONENT_RECOMMENDATION if case.is_component else samples.RECOMMENDATION
    stories.finish(review.recommend(actor=cast["reviewer"], verification=case, **advice))
    return fresh(case)


def approved_with(stories, draft, component):
    components.fit(actor=stories.cast["applicant"], verification=draft, component=component)
    stories.approve(recommended(stories, draft))
    return fresh(draft)


def renewed(stories, earlier, *, descent_mps=None):
    """On the same terms, unless it now declares another descent under its parachute."""
    cast = stories.cast
    case = application.start(actor=cast["applicant"], configuration=earlier.configuration)
    if descent_mps:
        values = {"fitted": True, "speed_mps": descent_mps}
        save_answer(actor=cast["applicant"], case=case, key=PARACHUTE_QUESTION, values=values, version=1)
    case = recommended(stories, case)
    terms = {"valid_until": approval.latest_expiry(case), "conditions": earlier.decision.conditions}
    job = approval.approve(
        actor=cast["approver"], verification=case, assessment=assessment_of(case).pk, **terms
    )
    assert work(job).error == ""
    return fresh(case)
