"""The Monte Carlo job.

A run is split into chunks, which are rows. The job and any number of assisting Celery tasks each claim the
next free row. The job does whatever is left and merges, so it needs no assistant and survives the loss of any.
"""

from functools import partial
from typing import Any
from uuid import UUID

from celery import current_app
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.errors import ConflictError, as_validation_error
from apps.jobs.models import UNFINISHED, Job
from apps.jobs.services import job_kind
from apps.ranges import engine
from apps.ranges.models import Clearance, Simulation, SimulationChunk
from apps.ranges.services.preparation import require_current
from apps.ranges.verbs import RangeVerb
from apps.ranges.workflow import Workflow
from uasrisk.inputs import InputError, Problem
from uasrisk.ranges import probabilistic

CHUNKS_PER_ASSISTANT = 5
MAX_ASSISTANTS = 16


@transaction.atomic
def request_simulation(*, actor: User, clearance: Clearance, **options: Any) -> Job:
    """`options` are those of the library's `Simulation`, whose sortie is the assessed one."""
    clearance = Workflow.SIMULATE.begin(clearance, actor)
    sortie = require_current(clearance).inputs[engine.DANGER_AREA]
    if clearance.jobs().filter(kind=simulate.name, status__in=UNFINISHED).exists():
        raise ConflictError("A simulation of this sortie is still running.")
    try:
        plan = probabilistic.Simulation.parse(options | {"sortie": sortie})
    except InputError as error:
        problems = (Problem(field.removeprefix("spread."), reason) for field, reason in error.problems)
        raise as_validation_error(InputError.of(problems)) from None
    settings = plan.model_dump(mode="json", exclude={"sortie"})
    run = clearance.simulations.create(inputs=settings | {"sortie": sortie})
    SimulationChunk.objects.bulk_create(
        SimulationChunk(simulation=run, index=i) for i in range(plan.chunk_count)
    )
    Workflow.SIMULATE.finish(clearance, actor, RangeVerb.SIMULATION_REQUESTED, obj=run, after=settings)
    job = simulate.enqueue(subject=clearance, organisation=clearance.organisation, actor=actor, run=run.pk)
    for _ in range(min(plan.chunk_count // CHUNKS_PER_ASSISTANT, MAX_ASSISTANTS)):
        transaction.on_commit(
            lambda: current_app.send_task("apps.ranges.tasks.assist", [str(run.pk)]), robust=True
        )
    return job


def assist(run_id: UUID | str) -> int:
    """Run free chunks until there are none, and say how many. Safe to repeat, early or late."""
    if (run := Simulation.objects.filter(pk=run_id, finished_at=None).first()) is None:
        return 0
    sampler = probabilistic.Sampler.of(probabilistic.Simulation.parse(run.inputs))
    return sum(iter(partial(_run_next_chunk, run, sampler, wait=False), False))


@job_kind("ranges.simulate", "Simulating failures")
def simulate(job: Job) -> None:
    run = Simulation.objects.get(pk=job.payload["run"])
    plan = probabilistic.Simulation.parse(run.inputs)
    sampler = probabilistic.Sampler.of(plan)
    while _run_next_chunk(run, sampler, wait=False) or _run_next_chunk(run, sampler, wait=True):
        job.report_progress(run.chunks.filter(result__isnull=False).count() / plan.chunk_count)
    chunks = map(probabilistic.Chunk.model_validate, run.chunks.values_list("result", flat=True).iterator(10))
    run.result = probabilistic.merge_chunks(plan, chunks).model_dump(mode="json")
    clearance = run.clearance.locked()  # So that a run ends either before a signature or after it.
    run.finished_at = timezone.now()
    run.save()
    run.chunks.all().delete()
    audit.record(
        RangeVerb.SIMULATION_FINISHED,
        on=clearance,
        actor=job.requested_by,
        organisation=clearance.organisation,
        obj=run,
        after={name: run.result[name] for name in ("left_range", "leaving_upper_bound", "freed_km2")},
    )


@transaction.atomic
def _run_next_chunk(run: Simulation, sampler: probabilistic.Sampler, *, wait: bool) -> bool:
    """With `wait`, a chunk that another worker holds is awaited, and taken over if that worker dies."""
    chunk = run.chunks.filter(result__isnull=True).select_for_update(skip_locked=not wait).first()
    if chunk:
        chunk.result = sampler.run(chunk.index).model_dump()
        chunk.save(update_fields=["result"])
    return chunk is not None
