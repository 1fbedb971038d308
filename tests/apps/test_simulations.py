import pytest
from django.urls import reverse

from apps.core.errors import ConflictError
from apps.decisions.selectors import current_assessment
from apps.demo import ranges as demo
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.ranges import selectors, tasks
from apps.ranges.services import preparation, simulation
from config.celery import app as celery
from tests.apps.test_jobs import at_once
from tests.world import fresh, work
from uasrisk.ranges import probabilistic


@pytest.fixture
def request_run(world, cast):
    return lambda **options: simulation.request_simulation(
        actor=cast["planner"], clearance=world.clearance_assessed, **options
    )


def current_run(case):
    case = fresh(case)
    return selectors.simulation_of(case, current_assessment(case))


def in_one_process(run):
    return probabilistic.simulate(probabilistic.Simulation.parse(run.inputs)).model_dump(mode="json")


def test_job_alone_reports_progress_and_is_safe_to_repeat(world, request_run, monkeypatch):
    shares = []
    monkeypatch.setattr(Job, "report_progress", lambda job, share: shares.append(share))
    job = request_run(samples=2_000_000, seed=7)

    work(work(job))

    run = current_run(world.clearance_assessed)
    assert shares == [0.25, 0.5, 0.75, 1]
    assert run.result == in_one_process(run)
    assert (simulation.assist(run.pk), run.chunks.count()) == (0, 0)


def test_job_merges_what_an_assistant_ran(world, request_run):
    job = request_run(samples=1_200_000, seed=7)

    assert [simulation.assist(job.payload["run"]) for _ in "12"] == [3, 0]
    work(job)

    run = current_run(world.clearance_assessed)
    assert run.result == in_one_process(run)


def test_several_workers_share_a_run_and_give_the_same_result(really_committing):
    stories = really_committing
    mission = stories.mission(stories.verification("Simulated", "approved"), "described")
    case = demo.clearance(stories, mission, demo.add_range(stories), "assessed")
    job = simulation.request_simulation(
        actor=stories.cast["planner"], clearance=case, samples=10_000_000, seed=3
    )

    at_once(lambda: jobs.run(job.pk), *[lambda: simulation.assist(job.payload["run"])] * 3)

    run = current_run(case)
    assert run.result == in_one_process(run)


@pytest.mark.parametrize(("samples", "assistants"), [(1_000_000, 0), (10_000_000, 4)])
def test_large_run_is_split_into_tasks(
    request_run, django_capture_on_commit_callbacks, monkeypatch, samples, assistants
):
    sent = []
    monkeypatch.setattr(celery, "send_task", lambda name, *args, **options: sent.append(name))

    with django_capture_on_commit_callbacks(execute=True):
        request_run(samples=samples)

    assert sent.count(tasks.assist.name) == assistants


def test_one_run_at_a_time(request_run):
    request_run(seed=1)
    with pytest.raises(ConflictError, match="still running"):
        request_run(seed=2)


def test_small_sample_claims_no_more_than_it_shows(world, cast, pages, request_run):
    work(request_run(samples=1000))

    page = pages(cast["planner"]).get(world.clearance_assessed.get_absolute_url()).text

    assert "too small to free any ground" in page
    assert "No sample" in page
    assert "no limit" not in page


def test_run_counts_only_for_the_sortie_that_it_simulated(world, cast, request_run):
    who = {"actor": cast["planner"], "clearance": world.clearance_assessed}
    work(request_run(samples=1000))

    preparation.describe(**who, version=1, wind_mps=12)
    work(preparation.request_assessment(**who))

    assert current_run(world.clearance_assessed) is None


def test_bad_spread_is_named(world, cast, api):
    url = reverse("api:clearance-simulate", args=[world.clearance_assessed.pk])

    reply = api(cast["planner"]).post(url, {"spread": {"wind_mps": 11}})

    assert reply.json() == {"wind_mps": ["The spread cannot be more than the sortie's wind."]}
