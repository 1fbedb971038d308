"""A hash chain cannot show that its own end was cut off. A signed list of the ends, kept elsewhere, can."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import IO, Any, cast

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action, Kind
from apps.audit import services as audit
from apps.audit.models import Chain
from apps.bundles.models import Checkpoint
from apps.bundles.offline import BundleError, archive
from apps.bundles.offline import checkpoint as layout
from apps.bundles.services import files
from apps.bundles.verbs import BundleVerb
from apps.cases.models import Case
from apps.core.storage import open_stored
from apps.decisions import keys
from apps.jobs.models import Job
from apps.jobs.services import job_kind
from apps.notifications.services import notify_role

logger = logging.getLogger(__name__)

RECENT_KEPT = 6
MAX_FAULTS_LISTED = 100

_AMISS = """
    SELECT * FROM (
        SELECT kept.id, chain.label, kept.length, CASE
            WHEN chain.id IS NULL THEN 'removed'
            WHEN NOT %(nation)s = ANY(chain.nations) THEN 'hidden'
            WHEN event.hash IS NULL OR chain.length < kept.length THEN 'cut'
            WHEN event.hash <> kept.hash THEN 'rewritten'
            WHEN chain.kind = ANY(%(case_kinds)s)
                AND NOT EXISTS (SELECT FROM cases_case WHERE id = kept.id) THEN 'orphaned'
        END AS fault
        FROM unnest(%(ids)s::uuid[], %(lengths)s::int[], %(hashes)s::text[]) AS kept (id, length, hash)
        LEFT JOIN LATERAL (SELECT * FROM audit_chain WHERE id = kept.id LIMIT 1) AS chain ON true
        LEFT JOIN LATERAL (
            SELECT hash FROM audit_event WHERE chain_id = kept.id AND sequence = kept.length LIMIT 1
        ) AS event ON true
    ) AS compared WHERE fault IS NOT NULL
"""
"""Two index look-ups for each chain, however many events there are."""
_FAULTS = {
    "removed": "Chain {id} was removed. It had {length} events.",
    "hidden": "Chain {id} is no longer open to your nation's auditors.",
    "cut": "{label}: the end was removed. It had {length} events.",
    "rewritten": "{label}: event {length} is not the one that was signed for.",
    "orphaned": "{label}: the case was removed, and only its chain is left.",
}


@dataclass(frozen=True)
class Comparison:
    signed_at: datetime
    chains: int
    fault_count: int
    faults: list[str]
    """The first `MAX_FAULTS_LISTED`."""

    @property
    def intact(self) -> bool:
        return not self.fault_count


@transaction.atomic
def request_checkpoint(*, actor: User, organisation: Organisation) -> Job:
    actor.require(Action.OVERSEE, organisation)
    audit.record(BundleVerb.CHECKPOINT_REQUESTED, on=organisation, actor=actor, organisation=organisation)
    return make.enqueue(subject=organisation, organisation=organisation, actor=actor)


@job_kind("bundles.checkpoint", "Signing the checkpoint")
def make(job: Job) -> None:
    sign(Organisation.objects.get(pk=job.subject_id), job.requested_by)


def sign_all() -> None:
    for organisation in Organisation.objects.filter(kind=Kind.COMPETENT_AUTHORITY):
        try:
            sign(organisation)
        except Exception:  # One nation's fault must not leave the others without a checkpoint.
            logger.exception("No checkpoint was signed for %s", organisation.code)


@transaction.atomic
def sign(organisation: Organisation, requested_by: User | None = None) -> Checkpoint:
    """The last checkpoint is checked first, so that a new one never covers up a loss."""
    organisation = organisation.locked()
    key = organisation.signing_keys.first() or keys.generate_key(
        actor=requested_by, organisation=organisation
    )
    last = Checkpoint.objects.filter(organisation=organisation).first()
    new = Checkpoint(organisation=organisation, requested_by=requested_by, chains=0)
    new.faults = _faults_since(last) if last else []

    def heads() -> Iterator[layout.Head]:
        chains = Chain.objects.filter(nations__contains=[organisation.nation], length__gt=0).order_by("id")
        for chain, length, head in chains.values_list("id", "length", "head").iterator(5000):
            new.chains += 1
            yield layout.Head(str(chain), length, head)

    with files.scratch() as file:
        with archive.writing(file) as writer:
            new.heads_sha256 = writer.add(layout.CHAINS, layout.lines(heads()))
            if last and last.heads_sha256 == new.heads_sha256 and not (requested_by or new.faults):
                return last
            facts = {"id": str(new.pk), "nation": organisation.nation, "organisation": organisation.name}
            writer.seal(layout.FORMAT, facts, files.signers(key), timezone.now())
        new.file, new.sha256 = files.keep(f"checkpoints/{organisation.pk}", file)
    new.save()
    if new.faults:
        text = "The audit trail no longer matches its last checkpoint."
        notify_role(organisation, Action.OVERSEE, text, reverse("bundles:checkpoints"))
    _thin_out(organisation)
    return new


def check_stored(*, actor: User, checkpoint: Checkpoint) -> Comparison:
    with open_stored(checkpoint.file) as file:
        return check_file(actor=actor, organisation=checkpoint.organisation, file=file)


def check_file(*, actor: User, organisation: Organisation, file: "IO[bytes] | File[Any]") -> Comparison:
    """Compare a checkpoint with today's database. It need not be one that the database remembers."""
    actor.require(Action.OVERSEE, organisation)
    try:
        comparison = _compare(organisation, cast(IO[bytes], file))
    except BundleError as error:
        raise ValidationError({"file": str(error)}) from None
    details = {"signed_at": comparison.signed_at, "faults": comparison.fault_count}
    with transaction.atomic():
        audit.record(
            BundleVerb.CHECKPOINT_CHECKED,
            on=organisation,
            actor=actor,
            organisation=organisation,
            after=details,
        )
    return comparison


def _compare(organisation: Organisation, file: IO[bytes]) -> Comparison:
    kept = archive.Archive(file)
    if not (trusted := keys.certificates_pem(organisation)):
        raise BundleError(f"This database holds no key of {organisation}, so it cannot have signed this.")
    kept.authenticate(layout.FORMAT, trusted)
    fixed: dict[str, Any] = {
        "nation": organisation.nation,
        "case_kinds": [k._meta.model_name for k in Case.__subclasses__()],
    }
    chains, count, faults = 0, 0, []
    with connection.cursor() as cursor:
        for batch in layout.batches(kept):
            ids, lengths, hashes = map(list, zip(*batch, strict=True))
            cursor.execute(_AMISS, {**fixed, "ids": ids, "lengths": lengths, "hashes": hashes})
            chains += len(batch)
            for chain, label, length, fault in cursor.fetchall():
                count += 1
                if count <= MAX_FAULTS_LISTED:
                    faults.append(_FAULTS[fault].format(id=chain, label=label, length=length))
    return Comparison(kept.signed_at, chains, count, faults)


def _faults_since(last: Checkpoint) -> list[str]:
    try:
        with open_stored(last.file) as file:
            comparison = _compare(last.organisation, file)
    except (BundleError, FileNotFoundError):
        return [f"{last}: its file is missing or damaged."]
    unlisted = comparison.fault_count - len(comparison.faults)
    return [*comparison.faults, f"And {unlisted:,} more."] if unlisted else comparison.faults


def _thin_out(organisation: Organisation) -> None:
    """Of the hourly ones keep the latest few, each month's first, and those on either side of a fault."""
    series = list(Checkpoint.objects.filter(organisation=organisation))
    for later, checkpoint, earlier in list(zip(series, series[1:], series[2:], strict=False))[
        RECENT_KEPT - 1 :
    ]:
        opens_a_month = f"{checkpoint.created_at:%Y%m}" != f"{earlier.created_at:%Y%m}"
        if not (opens_a_month or checkpoint.requested_by_id or checkpoint.faults or later.faults):
            files.discard(checkpoint)
