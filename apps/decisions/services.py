from collections.abc import Mapping
from typing import IO, Any

from django.core.files.base import ContentFile
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.cases.models import Case
from apps.cases.moves import Move
from apps.checklists.selectors import attached_evidence
from apps.core.errors import ConflictError
from apps.core.storage import open_stored, store
from apps.decisions import keys
from apps.decisions.models import Assessment, Decision
from uasrisk import __version__
from uasrisk.calculators import CALCULATORS

RECORD_VERSION = 1


def assess(case: Case, inputs: Mapping[str, Any]) -> Assessment:
    """Run each named calculator on its inputs. The caller holds the case's lock."""
    return Assessment.objects.create(
        case=case,
        case_revision=case.revision,
        policy=case.policy,
        engine_version=__version__,
        inputs=inputs,
        results={kind: CALCULATORS[kind](data) for kind, data in inputs.items()},
    )


def issue(
    decision: Decision, *, case: Case, move: Move, template: str, context: Mapping[str, Any]
) -> Decision:
    """Number, render, sign and save a drafted decision, and make the move. Runs in a job that began the move."""
    from apps.decisions import pdf, seal  # Slow imports that the web server never needs.

    decision.case, decision.issuer, decision.issued_at = case, move.organisation(case), timezone.now()
    code = decision.issuer.code
    decision.number = f"{code}/{decision.issued_at.year}/{case.reference.removeprefix(f'{code}-')}"
    decision.key = decision.issuer.signing_keys.latest("created_at")
    if fault := keys.certificate_fault(decision.key.certificate):
        raise ConflictError(fault)

    certificates = decision.key.certificates.encode()
    record = {
        "format": seal.RECORD_FORMAT,
        **_record(decision, case),
        "certificates": seal.fingerprints(certificates),
    }
    html = render_to_string(template, {**context, "decision": decision, "case": case, "record": record})
    signed = seal.sign(
        pdf.render(html, record, decision.issued_at),
        private_key_der=keys.private_key_der(decision.key),
        certificates_pem=certificates,
        name=decision.signer.name,
        reason=f"Decision {decision.number}: {decision.outcome}",
    )
    seal.check(signed, keys.certificates_pem(decision.issuer))  # Never issue what a reader would refuse.
    decision.file, decision.sha256 = store(f"decisions/{decision.issuer_id}", ContentFile(signed))
    decision.save()
    details = decision.snapshot(["outcome", "valid_until", "sha256"])
    move.finish(case, decision.signer, Verb.DECISION_ISSUED, obj=decision, after=details)
    return decision


@transaction.atomic
def open_for_download(*, actor: User, case: Case, decision: Decision) -> IO[bytes]:
    content = open_stored(decision.file)
    audit.record(
        Verb.DECISION_DOWNLOADED, on=case, actor=actor, organisation=case.capacity_of(actor), obj=decision
    )
    return content


def _record(decision: Decision, case: Case) -> dict[str, Any]:
    """What the PDF embeds. This is a stored format: docs/formats.md describes it."""
    assessment, chain = decision.assessment, audit.head_of(case)
    return {
        "format_version": RECORD_VERSION,
        "number": decision.number,
        "kind": case._meta.model_name,
        "subject": str(case),
        "case": {"id": str(case.pk), "reference": case.reference, "organisation": case.organisation.name},
        "outcome": decision.outcome,
        "reason": decision.reason,
        "conditions": decision.condition_list,
        "valid_until": decision.valid_until.isoformat() if decision.valid_until else None,
        "issuer": decision.issuer.name,
        "signer": decision.signer.name,
        "issued_at": decision.issued_at.isoformat(timespec="seconds"),
        "fictional": decision.issuer.is_fictional,
        "assessment": {
            "id": str(assessment.pk),
            "engine_version": assessment.engine_version,
            "policy": {"nation": assessment.policy.nation, "number": assessment.policy.number},
            "inputs": assessment.inputs,
            "results": assessment.results,
        },
        "evidence": list(attached_evidence(case).values("name", "size", "sha256")),
        "audit_chain": {"id": str(chain.pk), "length": chain.length, "head": chain.head},
    }
