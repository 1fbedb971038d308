import csv
import hashlib
import json
from io import StringIO

import pytest
from django.db import DatabaseError, connection, transaction
from django.urls import reverse

from apps.audit.models import Chain, Event
from apps.audit.services import check_chain
from apps.missions.services import command
from tests.world import fresh


def as_database_owner(sql, *parameters):
    """What only someone who can switch the triggers off could do."""
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute(sql, parameters)


def test_every_chain_of_the_world_is_intact(world):
    checks = [check_chain(chain) for chain in Chain.objects.all()]
    assert [check.fault for check in checks if not check.intact] == []
    assert sum(check.events for check in checks) == Event.objects.count() > 500


@pytest.mark.parametrize(
    "table", ["audit_event", "decisions_assessment", "decisions_decision", "policy_policy"]
)
@pytest.mark.parametrize("statement", ["UPDATE {} SET id = id", "DELETE FROM {}", "TRUNCATE {} CASCADE"])
def test_database_refuses_to_change_the_record(world, table, statement):
    with pytest.raises(DatabaseError, match="Cannot"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement.format(table))


@pytest.mark.parametrize(
    ("sql", "fault"),
    [
        (
            "UPDATE audit_event SET actor = 'Someone else' WHERE chain_id = %s AND sequence = 3",
            "Event 3 does not match",
        ),
        ("DELETE FROM audit_event WHERE chain_id = %s AND sequence = 3", "Event 3 is missing"),
        ("DELETE FROM audit_event WHERE chain_id = %s AND sequence > 3", "does not end as recorded"),
    ],
)
def test_auditor_sees_where_a_chain_was_tampered_with(world, cast, pages, sql, fault):
    as_database_owner(sql, world.approved.pk)
    page = pages(cast["auditor"]).get(reverse("oversight:chain", args=[world.approved.pk]))
    assert "The chain is broken" in page.text
    assert fault in page.text


def test_exported_lines_recompute_without_skycase(world, cast, pages):
    export = pages(cast["auditor"]).get(
        reverse("oversight:export", args=["jsonl"]), {"chain": world.authorised.pk}
    )
    previous, recomputed = "0" * 64, []
    for event in map(json.loads, export.getvalue().splitlines()):
        stated = event.pop("hash")
        assert event["previous_hash"] == previous
        if event.get("withheld"):
            previous = stated
            continue
        recomputed.append(event["verb"])
        previous = hashlib.sha256(
            json.dumps(event, sort_keys=True, separators=(",", ":")).encode()
        ).hexdigest()
        assert previous == stated
    assert previous == Chain.objects.get(pk=world.authorised.pk).head
    assert recomputed == ["mission.submitted", "signature.requested", "decision.issued"]
    assert Event.objects.latest("id").verb == "trail.exported"


def test_csv_export_is_filtered_and_holds_no_formula(world, cast, pages):
    commander = fresh(cast["commander"])
    commander.name = "=1+1"
    command.cancel(actor=commander, mission=world.waiting, reason="Weather")

    export = pages(cast["auditor"]).get(
        reverse("oversight:export", args=["csv"]), {"verb": "mission.cancelled"}
    )

    [row] = csv.DictReader(StringIO(export.getvalue().decode("utf-8-sig")))
    assert row["actor"].startswith("'=1+1")
    assert (json.loads(row["before"]), json.loads(row["after"])["reason"]) == (
        {"status": "submitted"},
        "Weather",
    )


def test_bad_filter_matches_nothing_and_says_why(cast, pages, api):
    page = pages(cast["auditor"]).get(reverse("oversight:events"), {"since": "yesterday"})
    assert "Enter a valid date" in page.text
    assert not page.context["object_list"]
    assert (
        "since" in api(cast["auditor"]).get(reverse("api:event-export", args=["csv"]), {"since": "x"}).json()
    )


def test_download_is_an_event_with_its_request_and_the_readers_organisation(world, cast, pages):
    reply = pages(cast["reviewer"]).get(world.submitted.url("download", world.submitted.evidence.first().pk))
    event = Event.objects.latest("id")
    assert (event.verb, event.organisation) == ("evidence.downloaded", cast.authority.name)
    assert event.request_id == reply["X-Request-ID"]
