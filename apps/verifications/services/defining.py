"""The documents that define a configuration, which its decision lists by their hashes."""

from collections.abc import Collection
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError

from apps.checklists import citations
from apps.checklists.selectors import attached_evidence, entries
from apps.evidence.models import Evidence
from apps.verifications.models import Verification

FIELD = "defining_documents"


def mark(verification: Verification, chosen: Collection[UUID] | None) -> dict[str, Any]:
    """Part of sending the case. `None` keeps those that are marked. Returns what the audit trail should say."""
    cited = {each.pk: each for each in attached_evidence(verification)}
    marked = {each.pk: each for each in verification.defining_documents.all()}
    if chosen is None and (lost := [each.citation for pk, each in marked.items() if pk not in cited]):
        fault = f"No answer cites {'; '.join(lost)} any more. Name the documents that now define the configuration."
        raise ValidationError({FIELD: fault})
    for files in citations.in_several_revisions(entries(verification)):
        if any(file.pk in (marked if chosen is None else chosen) for file in files):
            named = " and ".join(f"“{file.citation}”" for file in files)
            fault = f"The answers cite {named}. One revision defines a configuration, so cite that one throughout."
            raise ValidationError({FIELD: fault})
    if chosen is None or set(chosen) == marked.keys() <= cited.keys():
        return {}
    if set(chosen) - cited.keys():
        raise ValidationError({FIELD: "Choose among the files that this application's answers cite."})
    verification.defining_documents.set(cited[pk] for pk in chosen)
    return {FIELD: [f"{each.citation} (SHA-256 {each.sha256})" for pk, each in cited.items() if pk in chosen]}


def suggested(verification: Verification) -> list[Evidence]:
    """The cited revisions of the documents that were last marked for this design."""
    cases = Verification.objects.filter(configuration__design=verification.configuration.design_id)
    last = cases.exclude(defining_documents=None).order_by("-created_at").first()
    if last is None:
        return []
    documents = last.defining_documents.values("source__document")
    return list(attached_evidence(verification).filter(source__document__in=documents))
