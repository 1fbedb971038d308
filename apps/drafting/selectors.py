from django.db.models import Q, QuerySet

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.cases.selectors import jobs_visible_to
from apps.drafting.models import ChangedCase, Impact, PolicyDraft
from apps.drafting.wording import Difference, differences
from apps.jobs.models import Job, JobStatus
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


def changed_cases_visible_to(user: User, impact: Impact) -> QuerySet[ChangedCase]:
    readable = Q(case__in=missions.visible_to(user).values("pk")) | Q(
        case__in=verifications.reviews_visible_to(user).values("pk")
    )
    return impact.cases.filter(readable).select_related("case__organisation")


def job_to_show(user: User, draft: PolicyDraft) -> Job | None:
    job = jobs_visible_to(user).filter(subject_id=draft.pk).first()
    return job if job and job.status != JobStatus.DONE else None
