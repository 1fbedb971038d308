"""The kinds of document that an applicant prepares, which each design question names in `documents`."""

from uasrisk.musra.checklists import load
from uasrisk.trace import Record


class DocumentKind(Record):
    title: str
    text: str


DOCUMENT_KINDS = {key: DocumentKind(**kind) for key, kind in load("documents").items()}
