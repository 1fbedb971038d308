from django.db.models import QuerySet

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.cases.models import Case
from apps.jobs.models import Job, JobStatus


def jobs_visible_to(user: User) -> QuerySet[Job]:
    organisations = user.organisations_where_allowed(Action.SEE_OWN_WORK)
    return Job.objects.filter(organisation_id__in=organisations.values("pk"))


def job_to_show(user: User, case: Case) -> Job | None:
    """The case's latest job, while it is under way or has failed."""
    job = jobs_visible_to(user).filter(subject_id=case.pk).first()
    return job if job and job.status != JobStatus.DONE else None
