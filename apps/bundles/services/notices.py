"""Takes in another authority's signed notice on a decision that was imported."""

import re
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.base import ContentFile
from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.bundles.models import Import, ImportedNotice, TrustedAuthority
from apps.bundles.offline import BundleError
from apps.bundles.offline.archive import refusing_damage
from apps.bundles.original import notices_key
from apps.bundles.services.imports import record_access
from apps.bundles.verbs import BundleVerb
from apps.cases.basis import announce
from apps.core.storage import open_stored, store
from apps.decisions.models import Change
from apps.notifications.services import notify_role

MAX_BYTES = 5_000_000

_SUCCESSOR = re.compile(r"Decision (\S+) takes its place")
"""How every release begins the reason of a notice of supersession. See docs/reference/formats.md."""


def import_notice(*, actor: User, organisation: Organisation, file: "File[Any]") -> ImportedNotice:
    """A loss reaches the recognition at once. The same bytes sent again give the notice that is already there."""
    actor.require(Action.APPROVE, organisation)
    if file.size > MAX_BYTES:
        raise ValidationError({"file": f"A notice may be {MAX_BYTES // 1_000_000} MB at most."})
    content = file.read()
    try:
        with refusing_damage():
            fields = _checked(organisation, content)
    except BundleError as error:
        raise ValidationError({"file": str(error)}) from None
    name, sha256 = store(f"imports/{organisation.pk}", ContentFile(content))
    with transaction.atomic():
        notice, created = ImportedNotice.objects.get_or_create(
            organisation=organisation, sha256=sha256, defaults=fields | {"file": name, "imported_by": actor}
        )
        if created:
            announce(notices_key(organisation.pk))
            record_access(BundleVerb.NOTICE_IMPORTED, actor, notice)
            text = f"{notice} was imported: {notice.imported.design['name']}, {notice.outcome}."
            notify_role(organisation, Action.APPROVE, text, notice.get_absolute_url(), but=actor)
    return notice


@transaction.atomic
def open_for_download(*, actor: User, notice: ImportedNotice) -> IO[bytes]:
    content = open_stored(notice.file)
    record_access(BundleVerb.NOTICE_DOWNLOADED, actor, notice)
    return content


def _checked(organisation: Organisation, content: bytes) -> dict[str, Any]:
    source, record = _signed(organisation, content)
    if record["kind"] != "notice":
        raise BundleError(f"This is decision {record['number']:.80} itself, and not a notice on one.")
    decision, outcome = record["decision"], Change(record["outcome"])
    continues = outcome == Change.SUPERSEDED and record["missions_stand"]
    successor = _SUCCESSOR.match(record["reason"]) if continues else None
    fields = {
        "source": source,
        "imported": _import_named(source, decision["number"], decision["sha256"]),
        "decision_number": decision["number"],
        "place": int(record["number"].removeprefix(f"{decision['number']}/N")),
        "outcome": outcome,
        "successor": successor[1] if successor else "",
        "effective_at": record["effective_at"],
        "reason": record["reason"],
    }
    notice = ImportedNotice(**fields)
    notice.clean_fields(exclude=["organisation", "imported_by", "file", "sha256"])
    return {name: getattr(notice, name) for name in fields}


def _signed(organisation: Organisation, content: bytes) -> tuple[TrustedAuthority, dict[str, Any]]:
    """Each authority's keys are tried apart, since a file may carry certificates that did not sign it."""
    from apps.decisions import seal  # A slow import that most requests never need.

    refusal = "Your authority trusts no other. Trust the issuer's certificate first."
    for source in TrustedAuthority.objects.filter(organisation=organisation, withdrawn_at=None).order_by(
        "-created_at"
    ):
        try:
            return source, seal.check(content, source.certificates.encode()).record
        except seal.SealError as error:
            refusal = f"{error!s:.300}"
    raise BundleError(refusal)


def _import_named(source: TrustedAuthority, number: str, sha256: str) -> Import:
    """The import of that decision, or of one that it has renewed on the same terms."""
    of_it = Import.objects.filter(organisation=source.organisation_id, decision_sha256=sha256)
    renewed = ImportedNotice.objects.filter(organisation=source.organisation_id, successor=number)
    named = [each for each in of_it.order_by("verification") if each.record["number"] == number]
    named += [notice.imported for notice in renewed]
    if not named:
        raise BundleError(
            f"Your authority has not imported decision {number:.80}. If that renews one that you have imported, "
            "first import the notice that supersedes the earlier one."
        )
    for imported in named:
        if source.is_also(imported.source):
            return imported
    raise BundleError(
        f"This notice is signed by {source}, but the decision is {named[0].source}'s. If that authority has a new "
        "key, trust its present certificate file, which holds the old key too."
    )
