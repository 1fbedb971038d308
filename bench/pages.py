"""How the slowest pages grow when the database holds ten times as much."""

import statistics
import time
from typing import Any

from bench import Ratio
from bench._site import browser_of, site

MISSIONS, EVENTS_EACH, REQUESTS = 100_000, 10, 60


def measure() -> list[Ratio]:
    with site() as running:
        from django.urls import reverse

        from apps.accounts.roles import Role
        from apps.demo.cast import cast_of
        from apps.demo.stories import Stories

        cast = cast_of()
        stories = Stories(cast)
        mission = stories.mission(stories.verification("Benchmark", "approved"), "submitted")
        commander, auditor = (browser_of(cast[role], running) for role in (Role.COMMANDER, Role.AUDITOR))
        pages = {
            "home": (commander, reverse("dashboard:home")),
            "queue": (commander, reverse("casework:queue")),
            "list": (commander, reverse("missions:list")),
            "search": (commander, reverse("casework:search", query={"q": "Sortie 4242"})),
            "case": (commander, mission.get_absolute_url()),
            "audit": (auditor, reverse("oversight:events")),
            "audit of a case": (auditor, reverse("oversight:events", query={"chain": mission.pk})),
        }
        p95_ms = []
        for first, last in ((1, MISSIONS // 10), (MISSIONS // 10 + 1, MISSIONS)):
            _copy(mission, first, last)
            p95_ms.append({name: _p95_ms(browser, path) for name, (browser, path) in pages.items()})
    small, large = p95_ms
    detail = "p95 in ms: " + ", ".join(f"{name} {small[name]:.0f} to {large[name]:.0f}" for name in pages)
    return [Ratio("page_scaling", max(large.values()) / max(small.values()), at_most=1.5, detail=detail)]


def _p95_ms(browser: Any, path: str) -> float:
    times = []
    for _ in range(REQUESTS + 10):
        start = time.perf_counter()
        browser.get(path).raise_for_status()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.quantiles(times[10:], n=20)[-1]


def _copy(mission: Any, first: int, last: int) -> None:
    """Older copies of one mission, one in fifty still waiting, each with a chain of events. In SQL, for speed."""
    from django.db import connection

    from apps.audit.models import Chain, Event
    from apps.cases.models import Case
    from apps.casework.models import SearchEntry

    identity, age = "md5(n::text)::uuid", "now() - n * interval '1 minute'"
    status = "CASE WHEN n %% 50 = 0 THEN 'submitted' ELSE 'completed' END"
    tables: list[tuple[Any, str, dict[str, str]]] = [
        (
            Case,
            "id = %s",
            {"id": identity, "reference": "'BENCH-M-' || n", "updated_at": age, "created_at": age},
        ),
        (
            type(mission),
            "case_ptr_id = %s",
            {"case_ptr_id": identity, "name": "'Sortie ' || n", "status": status},
        ),
        (
            SearchEntry,
            "case_id = %s",
            {"case_id": identity, "opened_at": age, "text": "t.text || ' sortie ' || n"},
        ),
        (Chain, "id = %s", {"id": identity, "label": "'BENCH-M-' || n"}),
        (Event, f"chain_id = %s AND sequence <= {EVENTS_EACH}", {"id": "", "chain_id": identity, "at": age}),
    ]
    with connection.cursor() as cursor:
        for model, source, changed in tables:
            columns = {
                f.column: changed.get(f.column, f't."{f.column}"') for f in model._meta.local_concrete_fields
            }
            names, values = zip(
                *((f'"{name}"', value) for name, value in columns.items() if value), strict=True
            )
            cursor.execute(
                f"INSERT INTO {model._meta.db_table} ({', '.join(names)}) SELECT {', '.join(values)} "  # noqa: S608
                f"FROM generate_series({first}, {last}) n, (SELECT * FROM {model._meta.db_table} WHERE {source}) t",
                [mission.pk],
            )
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("CHECKPOINT")
