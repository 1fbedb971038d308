from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from apps.audit.models import Chain
from apps.audit.services import check_chain
from apps.cases.selectors import job_to_show
from apps.checklists.services import save_answer
from apps.core.errors import ConflictError
from apps.core.request_context import within_request
from apps.decisions.models import Decision
from apps.demo.stories import assessment_of
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.missions.services import planning
from apps.verifications.services import approval
from tests.world import fresh, work


def at_once(*calls):
    """Run each on a connection of its own, and return what it gave or the conflict that it met."""
    barrier = Barrier(len(calls))

    def run(call):
        barrier.wait()
        try:
            return call()
        except ConflictError as conflict:
            return conflict
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def test_many_clicks_and_many_workers_make_one_decision(really_committing):
    case = really_committing.verification("Raced", "recommended")
    ruling = {
        "actor": really_committing.cast["approver"],
        "verification": case,
        "assessment": assessment_of(case).pk,
    }

    replies = at_once(
        *[lambda: approval.approve(valid_until=approval.latest_expiry(case), **ruling)] * 3,
        *[lambda: approval.refuse(reason="No", **ruling)] * 3,
    )
    [job] = [reply for reply in replies if isinstance(reply, Job)]
    at_once(*[lambda: jobs.run(job.pk)] * 4)
    work(job)

    assert job.status == "done"
    assert Decision.objects.get(case=case).outcome == fresh(case).status == job.payload["ruling"]["outcome"]
    assert check_chain(Chain.objects.get(pk=case.pk)).intact


def test_of_simultaneous_first_answers_one_wins_and_the_rest_are_told(really_committing):
    case, applicant = really_committing.verification("Shared", "started"), really_committing.cast["applicant"]

    def answer(points):
        return lambda: save_answer(
            actor=applicant, case=case, key=("diac", "6.1"), values={"limits": points}, version=0
        )

    replies = at_once(*map(answer, (0.1, 0.2, 0.3, 0.4)))

    [winner] = [reply for reply in replies if not isinstance(reply, ConflictError)]
    assert case.answers.get().values == winner.mark.values


def test_double_click_on_assess_makes_one_job(world, cast):
    first, second = (planning.request_assessment(actor=cast["planner"], mission=world.planned) for _ in "12")
    assert first == second


def test_sweeper_resends_only_overdue_jobs(world, cast, django_capture_on_commit_callbacks):
    job = planning.request_assessment(actor=cast["planner"], mission=world.planned)
    assert jobs.resend_lost() == 0
    Job.objects.filter(pk=job.pk).update(sent_at=timezone.now() - timedelta(minutes=1))
    with django_capture_on_commit_callbacks() as sends:
        assert (jobs.resend_lost(), jobs.resend_lost()) == (1, 0)
    assert len(sends) == 1


def test_job_that_keeps_killing_its_worker_ends_as_failed(world, cast):
    job = planning.request_assessment(actor=cast["planner"], mission=world.planned)
    Job.objects.filter(pk=job.pk).update(attempts=jobs.MAX_ATTEMPTS, status="running")
    assert work(job).error == "The work was interrupted 5 times."


def test_old_failure_cannot_be_tried_again_after_a_later_job(world, cast):
    work(planning.request_assessment(actor=cast["planner"], mission=world.planned))
    with pytest.raises(ConflictError, match="later job"):
        jobs.retry(actor=cast["planner"], job=world.failed_job)


def test_job_that_ends_while_its_page_is_made_still_reloads_the_page(world, cast):
    def shown():
        return job_to_show(cast["planner"], world.planned)

    with within_request("first"):
        Job.objects.filter(pk=world.failed_job.pk).update(status="done", finished_at=timezone.now())
        assert shown().unfinished
    with within_request("second"):
        assert shown() is None
