import hashlib
import json
from datetime import UTC
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.db import models

from apps.audit.verbs import Verbs
from apps.core.models import VerbatimJSONField, append_only

GENESIS = "0" * 64


def verbs() -> list[tuple[str, str]]:
    """A function, so that a new verb needs no migration."""
    return [(verb.value, verb.label.capitalize()) for listed in Verbs.__subclasses__() for verb in listed]


class Chain(models.Model):
    """Its id is that of the record whose history it holds. Appending locks this row."""

    id = models.UUIDField(primary_key=True)
    kind = models.CharField(max_length=30)
    label = models.CharField(max_length=300)
    nations = ArrayField(models.CharField(max_length=2), default=list)
    """Whose auditors may read it: nobody's while it is a draft."""
    length = models.PositiveIntegerField(default=0)
    head = models.CharField(max_length=64, default=GENESIS)

    def __str__(self) -> str:
        return self.label


class Event(models.Model):
    """Names are copied, not linked, so that an event reads the same for ever."""

    chain = models.ForeignKey(Chain, models.PROTECT, related_name="events", db_index=False)
    sequence = models.PositiveIntegerField()
    at = models.DateTimeField(db_index=True)
    actor_id = models.UUIDField(null=True)
    actor = models.CharField(max_length=500)
    organisation_id = models.UUIDField()
    organisation = models.CharField(max_length=200)
    verb = models.CharField(max_length=40, choices=verbs)
    object_type = models.CharField(max_length=60)
    object_id = models.CharField(max_length=40)
    object = models.TextField()
    before = VerbatimJSONField()
    after = VerbatimJSONField()
    request_id = models.CharField(max_length=32, blank=True)
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    withheld = False
    """True of a copy from which the content was taken out for a reader."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["chain", "sequence"], name="one_event_per_place")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.verb} {self.object}"

    def content(self) -> dict[str, Any]:
        """All that the hash covers. This is a stored format: docs/reference/formats.md describes it."""
        return {
            "chain": str(self.chain_id),
            "sequence": self.sequence,
            "at": self.at.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
            "actor_id": str(self.actor_id or ""),
            "actor": self.actor,
            "organisation_id": str(self.organisation_id),
            "organisation": self.organisation,
            "verb": self.verb,
            "object_type": self.object_type,
            "object_id": self.object_id,
            "object": self.object,
            "before": self.before,
            "after": self.after,
            "request_id": self.request_id,
            "previous_hash": self.previous_hash,
        }

    def computed_hash(self) -> str:
        canonical = json.dumps(self.content(), sort_keys=True, separators=(",", ":"))
        return hashlib.sha256(canonical.encode()).hexdigest()
