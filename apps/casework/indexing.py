"""Keeps each case's `SearchEntry` in step with the case, in the transaction that changes it."""

from itertools import islice
from typing import Any

from django.db.models import Model

from apps.audit.verbs import Verb, Verbs
from apps.cases.kinds import CaseKind, all_kinds, kind_of
from apps.cases.models import Case
from apps.casework.models import SearchEntry
from apps.core.text import fold

_OF_EVERY_CASE = ("reference", "organisation__name", "decision__number")
_FREQUENT = {Verb.ANSWER_SAVED, Verb.EVIDENCE_ATTACHED, Verb.EVIDENCE_DETACHED, Verb.QUESTION_REVIEWED}
"""Most moves are one of these, which change no searched field."""
_BATCH = 2000


def index(kind: CaseKind, **which: Any) -> None:
    """Every case of the kind, unless `which` filters them."""
    cases = kind.model._default_manager.filter(**which).order_by()
    rows = cases.values_list("pk", "created_at", *_OF_EVERY_CASE, *kind.searched).iterator(_BATCH)
    while batch := list(islice(rows, _BATCH)):
        entries = [
            SearchEntry(case_id=pk, opened_at=created_at, text=fold("\n".join(filter(None, texts))))
            for pk, created_at, *texts in batch
        ]
        SearchEntry.objects.bulk_create(
            entries, update_conflicts=True, update_fields=["text"], unique_fields=["case"]
        )


def follow_move(case: Case, verb: Verbs, **kwargs: Any) -> None:
    if verb not in _FREQUENT:
        index(kind_of(case), pk=case.pk)


def follow_creation(instance: Case, created: bool, **kwargs: Any) -> None:
    """A case that comes from another installation starts without a move."""
    if created:
        index(kind_of(instance), pk=instance.pk)


def follow_renaming(sender: type[Model], instance: Model, **kwargs: Any) -> None:
    for kind in all_kinds():
        if path := kind.renamed_with.get(sender):
            index(kind, **{path: instance})


def follow_organisation(organisation: Model, **kwargs: Any) -> None:
    for kind in all_kinds():
        for party in kind.parties:
            index(kind, **{party: organisation})
