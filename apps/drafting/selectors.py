from django.db.models import Q, QuerySet

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.drafting.impact import fingerprint
from apps.drafting.models import ChangedCase, Impact, PolicyDraft
from apps.drafting.wording import Difference, differences
from apps.missions import selectors as missions
from apps.policy import selectors as policies
from apps.verifications import selectors as verifications


def visible_to(user: User) -> QuerySet[PolicyDraft]:
    drafts = PolicyDraft.objects.filter(authority__in=user.organisations_where_allowed(Action.SET_POLICY))
    return drafts.select_related("authority", "base", "updated_by")


def is_overtaken(draft: PolicyDraft) -> bool:
    return draft.is_open and policies.current(draft.authority.nation) != draft.base


def changes(draft: PolicyDraft) -> list[Difference]:
    return differences(draft.base.values, draft.values)


def current_impact(draft: PolicyDraft) -> Impact | None:
    return Impact.objects.filter(draft=draft, draft_version=draft.version).first()


def is_stale(impact: Impact) -> bool:
    """The live cases, or the engine, are no longer those that it checked."""
    return impact.draft.is_open and impact.surveyed != fingerprint(impact.draft.authority.nation)


def can_be_carried_over(draft: PolicyDraft) -> bool:
    return is_overtaken(draft) or bool(draft.published_as and draft.published_as.is_withdrawn)


def possible_approvers(draft: PolicyDraft) -> QuerySet[User]:
    return policies.officers(draft.authority).exclude(pk__in=draft.editors.all())


def approver(draft: PolicyDraft) -> User | None:
    """Until the draft is published, an approval counts only while its giver is a policy officer."""
    if draft.approved_by_id and draft.is_open:
        return possible_approvers(draft).filter(pk=draft.approved_by_id).first()
    return draft.approved_by


def changed_cases_visible_to(user: User, impact: Impact) -> QuerySet[ChangedCase]:
    readable = Q(case__in=missions.visible_to(user).values("pk")) | Q(
        case__in=verifications.reviews_visible_to(user).values("pk")
    )
    return impact.cases.filter(readable).select_related("case__organisation")
