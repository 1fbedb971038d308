"""Takes in another authority's bundle. The check is that of `skycase verify`, and then some."""

from typing import IO, Any, cast

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.bundles.models import Import, ImportedNotice, TrustedAuthority
from apps.bundles.offline import BundleError, bundle, summary
from apps.bundles.offline.archive import Archive, refusing_damage
from apps.bundles.offline.signature import fingerprint
from apps.bundles.proposal import Proposal, refusals
from apps.bundles.verbs import BundleVerb
from apps.core.storage import open_stored, store
from apps.designs.models import DesignKind
from apps.notifications.services import notify_role


def import_bundle(*, actor: User, organisation: Organisation, file: "File[Any]") -> Import:
    """The same bytes sent again give the import that is already there."""
    actor.require(Action.SEE_SUBMISSIONS, organisation)
    try:
        checked = _checked(organisation, Archive(cast(IO[bytes], file)))
    except BundleError as error:
        raise ValidationError({"file": str(error)}) from None
    name, sha256 = store(f"imports/{organisation.pk}", file)
    kept = {f: getattr(checked, f) for f in ("source", "decision_sha256", "manifest", "record", "findings")}
    with transaction.atomic():
        imported, created = Import.objects.update_or_create(
            organisation=organisation,
            sha256=sha256,
            defaults={"source": checked.source},
            create_defaults=kept | {"file": name, "imported_by": actor},
        )
        if created:
            record_access(BundleVerb.BUNDLE_IMPORTED, actor, imported)
            text = f"{imported.design['name']} was imported, and waits to be recognised."
            notify_role(organisation, Action.APPROVE, text, imported.get_absolute_url(), but=actor)
    return imported


@transaction.atomic
def open_for_download(*, actor: User, imported: Import) -> IO[bytes]:
    content = open_stored(imported.file)
    record_access(BundleVerb.BUNDLE_DOWNLOADED, actor, imported)
    return content


def record_access(verb: BundleVerb, actor: User, held: Import | ImportedNotice) -> None:
    """By a member of the importing authority, or else by one of its nation's overseers."""
    authority = acting_for = held.organisation
    if not actor.may(Action.SEE_SUBMISSIONS, authority):
        acting_for = actor.organisations_where_allowed(Action.OVERSEE).filter(nation=authority.nation)[0]
    details = held.snapshot(["source", "sha256"])
    audit.record(verb, on=authority, actor=actor, organisation=acting_for, obj=held, after=details)


def _checked(organisation: Organisation, archive: Archive) -> Import:
    source = _source(organisation, archive)
    with refusing_damage():
        if archive.format == bundle.FORMAT and archive.manifest["case"]["kind"] != "verification":
            raise BundleError("Only the bundle of a design verification can be imported.")
        report = bundle.check(archive, source.certificates.encode())
        imported = Import(
            organisation=organisation,
            source=source,
            decision_sha256=archive.manifest["members"][bundle.DECISION]["sha256"],
            manifest=archive.manifest,
            record=report.record,
            findings=list(summary.findings(report)),
        )
        if found := refusals(imported):
            raise BundleError(" ".join(found))
        _check_design(Proposal.of(imported))
    return imported


def _source(organisation: Organisation, archive: Archive) -> TrustedAuthority:
    signers = {fingerprint(certificate) for certificate in archive.certificates}
    for trusted in TrustedAuthority.objects.filter(organisation=organisation, withdrawn_at=None):
        if signers <= set(trusted.fingerprints):
            return trusted
    signer = archive.certificates[0].subject.rfc4514_string()
    raise BundleError(f"The signer is not an authority that yours trusts: {signer:.200}")


def _check_design(proposal: Proposal) -> None:
    """The manifest describes the design that the data sheet will show. It must be the one that was scored."""
    configuration = proposal.configuration
    configuration.design.clean_fields()
    configuration.clean_fields(exclude=["design"])
    configuration.clean()
    scored: dict[str, Any] = {"kind": configuration.design.kind}
    if configuration.design.kind == DesignKind.AIRCRAFT:
        scored = {"aircraft": configuration.airframe(), **configuration.snapshot(["propulsion", "has_daa"])}
    if not configuration.design.made_by or any(proposal.inputs[name] != scored[name] for name in scored):
        raise BundleError("The design in the manifest is not the one that was assessed.")
