"""How a policy's impact grows with the missions, and advice with the designs, on a real database."""

import time
import uuid
from collections.abc import Callable, Sequence
from copy import copy, deepcopy
from itertools import cycle, islice
from statistics import mean
from typing import Any, NamedTuple

from bench import Ratio
from bench._site import database

FEW_MISSIONS, MANY_MISSIONS = 1_000, 10_000
FEW_DESIGNS, MANY_DESIGNS = 20, 200


class Took(NamedTuple):
    seconds: float
    cpu_seconds: float
    """Of this process, without the database's."""

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s ({self.cpu_seconds:.3g} s of CPU)"


def measure() -> list[Ratio]:
    with database():
        took = _timings()
    impact = f"{took['many_missions']} for 10,000 missions, {took['few_missions']} for 1,000"
    advice = f"the advice page takes {took['many_designs']} with 200 designs, {took['few_designs']} with 20"
    return [
        Ratio(name, took[f"many_{what}"].seconds / took[f"few_{what}"].seconds, at_most=11, detail=detail)
        for name, what, detail in (
            ("policy_impact_scaling", "missions", impact),
            ("fleet_ranking_scaling", "designs", advice),
        )
    ]


def copy_missions(mission: Any, assessments: Sequence[Any], count: int) -> None:
    """Copies of a mission's rows, which take these assessments in turn."""
    copies = []
    for assessment in islice(cycle(assessments), count):
        twin = _copy(mission, reference=uuid.uuid4().hex)
        twin.save(force_insert=True)
        copies.append(_copy(assessment, case=twin, case_revision=twin.revision))
    type(copies[0]).objects.bulk_create(copies, batch_size=200)


def copy_design(verification: Any, name: str, aircraft: dict[str, Any] | None = None, **scores: float) -> Any:
    """A copy of an approved verification's rows with other figures, released to the same units."""
    decision, configuration = verification.decision, verification.configuration
    results = deepcopy(decision.assessment.results)
    results["musra-design"] |= scores
    results["musra-design"]["aircraft"] |= aircraft or {}
    rows = [
        design := _copy(configuration.design, name=name),
        configuration := _copy(configuration, design=design),
    ]
    rows.append(
        twin := _copy(verification, reference=uuid.uuid4().hex, configuration=configuration, design_name=name)
    )
    rows.append(assessment := _copy(decision.assessment, case=twin, results=results))
    rows.append(_copy(decision, case=twin, assessment=assessment, number=twin.reference))
    for row in rows:
        row.save(force_insert=True)
    twin.released_to.set(verification.released_to.all())
    return twin


def _copy(record: Any, **changes: Any) -> Any:
    twin = copy(record)
    twin.pk = twin.id = uuid.uuid4()
    twin._state.adding = True
    for name, value in changes.items():
        setattr(twin, name, value)
    return twin


def _time(action: Callable[[], object]) -> Took:
    start, cpu_start = time.perf_counter(), time.process_time()
    action()
    return Took(time.perf_counter() - start, time.process_time() - cpu_start)


def _mean(runs: list[Took]) -> Took:
    return Took(mean(run.seconds for run in runs), mean(run.cpu_seconds for run in runs))


def _timings() -> dict[str, Took]:
    from django.db import connection, transaction
    from django.test import Client
    from django.urls import reverse

    from apps.accounts.roles import Kind, Role
    from apps.demo.cast import cast_of
    from apps.demo.stories import Stories, assessment_of
    from apps.drafting import selectors, services
    from apps.jobs import services as jobs

    def nation_with(count: int, nation: str) -> tuple[Stories, Any, Callable[[], None]]:
        """A third of its missions change verdict under the draft, and each of those gets a row."""
        stories = Stories(cast := cast_of(nation, nation), lambda job: jobs.run(job.pk))
        design, officer = stories.verification("Benchmark", "approved"), cast[Role.POLICY_OFFICER]
        missions = [stories.mission(design, "submitted", density_per_km2=density) for density in (1.0, 35.0)]
        missions.append(failing := stories.mission(design, "assessed", density_per_km2=650.0))
        with transaction.atomic():
            copy_missions(missions[0], [assessment_of(each) for each in missions], count - len(missions))
        authority = cast.organisations[Kind.COMPETENT_AUTHORITY]
        draft = services.start(actor=officer, authority=authority, title="Benchmark")
        draft = services.change(actor=officer, draft=draft, version=0, changes={"musra.p_kill": 1e-7})

        def check() -> None:
            stories.finish(services.request_impact(actor=officer, draft=draft))
            found = selectors.current_impact(draft)
            if not found or found.missions_checked != count or not found.missions_changed:
                raise RuntimeError("The job did not check every mission.")

        return stories, failing, check

    stories, failing, few = nation_with(FEW_MISSIONS, "XA")
    *_, many = nation_with(MANY_MISSIONS, "XB")
    connection.cursor().execute("ANALYZE")
    # The short runs lie on both sides of the long one, so that other work on the machine weighs on both alike.
    first, second, long, third, fourth = map(_time, (few, few, many, few, few))
    took = {"few_missions": _mean([first, second, third, fourth]), "many_missions": long}

    client, url = Client(SERVER_NAME="localhost"), reverse("advice:mission", args=[failing.pk])
    client.force_login(stories.cast[Role.PLANNER])
    made = 1
    for name, count in (("few_designs", FEW_DESIGNS), ("many_designs", MANY_DESIGNS)):
        for index in range(made, count):
            copy_design(
                failing.verification, f"Design {index}", {"mtom_kg": 2 + index / 8}, dis=30 + index / 5
            )
        made = count
        if client.get(url).content.count(b'id="design-') != count:
            raise RuntimeError("The page does not rank every design.")
        took[name] = _mean([_time(lambda: client.get(url)) for _ in range(5)])
    return took
