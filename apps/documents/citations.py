"""Where an organisation cites a document, and moving a citation on to its current revision."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts.models import User
from apps.cases.kinds import all_kinds
from apps.cases.models import Case
from apps.checklists import selectors, services
from apps.checklists.entries import Entry
from apps.checklists.models import Attachment
from apps.checklists.views import question_url
from apps.documents.comparing import Change, Comparison, Texts, compare
from apps.evidence import references
from apps.evidence.models import Document
from apps.evidence.services import cite

MOST_CASES = 20
"""A unit cites its manual from every mission, so only the cases that changed last are gone through."""


@dataclass(frozen=True)
class Citation:
    case: Case
    entry: Entry
    attachment: Attachment
    can_change: bool
    comparison: Comparison | None
    """With the current revision. `None` for a citation of that one."""

    @property
    def url(self) -> str:
        return question_url(self.case, self.entry)

    @property
    def pages_now(self) -> str:
        """The reference to offer for the current revision."""
        if self.comparison and self.comparison.change == Change.MOVED:
            return references.written(self.comparison.pages)
        return self.attachment.pages


def of(user: User, document: Document) -> list[Citation]:
    """The caller found `document` through a selector."""
    texts, found = cache(Texts), []
    for case in _cases(user, document):
        can_change = case.EDIT.is_open(case, user)
        for entry, attachment in selectors.citations(case):
            if (cited := attachment.evidence.source).document_id == document.pk and document.current:
                pages, comparison = attachment.page_numbers, None
                if cited != document.current:
                    comparison = compare(texts(cited), texts(document.current), pages)
                found.append(Citation(case, entry, attachment, can_change, comparison))
    return found


@transaction.atomic
def move_on(*, actor: User, citation: Citation, pages: str) -> None:
    case, old = citation.case, citation.attachment
    current = old.evidence.source.document.current
    if not current or current == old.evidence.source:
        raise ValidationError({"attachment": "This already cites the current revision."})
    evidence = cite(actor=actor, case=case, revision=current)
    keys = [citation.entry.key]
    services.attach(actor=actor, case=case, evidence=evidence, keys=keys, pages=pages, if_cited="add")
    services.detach(actor=actor, case=case, attachment=old)


def _cases(user: User, document: Document) -> Iterator[Case]:
    citing = Attachment.objects.filter(evidence__source__document=document).values("answer__case")
    for kind in all_kinds():
        yield from kind.visible_to(user).filter(pk__in=citing).order_by("-updated_at")[:MOST_CASES]
