import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction
from django.utils import timezone

from apps.audit.models import GENESIS, Chain, Event
from apps.audit.verbs import Verbs
from apps.core.request_context import current_request_id


class Actor(Protocol):
    pk: Any

    @property
    def identity(self) -> str: ...


@transaction.atomic(savepoint=False)
def record(
    verb: Verbs,
    *,
    on: models.Model,
    actor: Actor | None,
    organisation: models.Model,
    obj: models.Model | None = None,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
) -> Event:
    """Append to the chain of `on`, in the caller's transaction. No actor means that Skycase itself acted."""
    chain, obj = _locked_chain(on), obj or on
    event = Event(
        chain=chain,
        sequence=chain.length + 1,
        at=timezone.now(),
        actor_id=actor.pk if actor else None,
        actor=actor.identity if actor else "Skycase",
        organisation_id=organisation.pk,
        organisation=str(organisation),
        verb=verb.value,
        object_type=obj._meta.model_name or "",
        object_id=str(obj.pk),
        object=str(obj),
        before=_plain(before),
        after=_plain(after),
        request_id=current_request_id.get(),
        previous_hash=chain.head,
    )
    event.hash = event.computed_hash()
    event.save()
    chain.length, chain.head, chain.label = event.sequence, event.hash, str(on)[:300]
    chain.save(update_fields=["length", "head", "label"])
    return event


@transaction.atomic(savepoint=False)
def open_to_auditors(subject: models.Model, nation: str) -> None:
    chain = _locked_chain(subject)
    chain.nations = sorted({*chain.nations, nation})
    chain.save(update_fields=["nations"])


def head_of(subject: models.Model) -> Chain:
    """Nothing is appended to it until the caller's transaction ends."""
    return _locked_chain(subject)


@dataclass(frozen=True)
class ChainCheck:
    events: int
    head: str
    fault: str = ""

    @property
    def intact(self) -> bool:
        return not self.fault


def check_chain(chain: Chain) -> ChainCheck:
    """Recompute every hash, and compare the end with the chain's own record of it."""
    chain.refresh_from_db()
    count, head = 0, GENESIS
    for event in chain.events.filter(sequence__lte=chain.length).order_by("sequence").iterator():
        if event.sequence != count + 1:
            return ChainCheck(count, head, f"Event {count + 1} is missing.")
        if event.previous_hash != head or event.hash != event.computed_hash():
            return ChainCheck(count, head, f"Event {event.sequence} does not match its hash.")
        count, head = event.sequence, event.hash
    if (count, head) != (chain.length, chain.head):
        return ChainCheck(count, head, f"The chain does not end as recorded, at event {chain.length}.")
    if chain.events.filter(sequence__gt=models.F("chain__length")).exists():
        return ChainCheck(count, head, "There are events past the chain's recorded end.")
    return ChainCheck(count, head)


def _locked_chain(subject: models.Model) -> Chain:
    defaults = {"kind": subject._meta.model_name, "label": str(subject)[:300]}
    return Chain.objects.select_for_update(no_key=True).get_or_create(id=subject.pk, defaults=defaults)[0]


def _plain(values: Mapping[str, Any] | None) -> Any:
    """As it will read back from the database."""
    return json.loads(json.dumps(values or {}, cls=DjangoJSONEncoder))
