"""What a signed PDF embeds. This is a stored format: docs/reference/formats.md describes it."""

from typing import Any

from apps.audit import services as audit
from apps.cases.models import Case
from apps.checklists.selectors import attached_evidence
from apps.decisions.models import Decision, Notice

VERSION = 1


def of_decision(decision: Decision, case: Case) -> dict[str, Any]:
    assessment = decision.assessment
    return _common(decision, case) | {
        "kind": case._meta.model_name,
        "subject": str(case),
        "conditions": decision.condition_list,
        "valid_until": decision.valid_until.isoformat() if decision.valid_until else None,
        "terms": case.terms() | assessment.terms,
        "basis": assessment.basis,
        "assessment": {
            "id": str(assessment.pk),
            "engine_version": assessment.engine_version,
            "policy": {"nation": assessment.policy.nation, "number": assessment.policy.number},
            "inputs": assessment.inputs,
            "results": assessment.results,
        },
        "evidence": list(attached_evidence(case).values("name", "size", "sha256")),
    }


def of_notice(notice: Notice, case: Case, subject: str) -> dict[str, Any]:
    return _common(notice, case) | {
        "kind": "notice",
        "subject": subject,
        "effective_at": notice.effective_at.isoformat(timespec="seconds"),
        "missions_stand": notice.missions_stand,
        "decision": {"number": notice.decision.number, "sha256": notice.decision.sha256},
    }


def _common(document: Decision | Notice, case: Case) -> dict[str, Any]:
    chain = audit.head_of(case)
    return {
        "format_version": VERSION,
        "number": document.number,
        "case": {"id": str(case.pk), "reference": case.reference, "organisation": case.organisation.name},
        "outcome": document.outcome,
        "reason": document.reason,
        "issuer": document.issuer.name,
        "signer": document.signer.name if document.signer else None,
        "issued_at": document.issued_at.isoformat(timespec="seconds"),
        "fictional": document.issuer.is_fictional,
        "audit_chain": {"id": str(chain.pk), "length": chain.length, "head": chain.head},
    }
