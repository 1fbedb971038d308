"""What importing a file would do."""

from typing import Self
from uuid import UUID

from pydantic import BaseModel

from apps.checklists.entries import Entry, QuestionKey
from uasrisk.checklist import Answer

MOST_REMARKS = 200


class Remark(BaseModel):
    """About one cell of the file."""

    sheet: str
    row: int
    column: str
    cell: str
    key: str
    message: str


class Difference(BaseModel):
    item: str
    before: str
    after: str


class Cited(BaseModel):
    revision: UUID
    citation: str
    pages: str = ""
    cells: list[tuple[str, Remark]] = []
    """Each part of `pages` with its cell, for a fault that shows only once a worker has read the file."""


class Filed(BaseModel):
    """A revision that came with the file, or whose details the file corrects."""

    revision: UUID
    version: int
    name: str
    citation: str
    is_new: bool = False
    corrections: dict[str, str] = {}
    differences: list[Difference] = []


class Change(BaseModel):
    """One question's whole new answer, and what changes in its evidence."""

    checklist: str
    number: str
    title: str
    values: Answer
    note: str
    version: int
    """Of the answer that `differences` start from."""
    differences: list[Difference]
    conflict: str = ""
    """Why it may replace something that the file's author never saw."""
    evidence_only: bool = False
    cite: list[Cited] = []
    uncite: list[UUID] = []
    cited: list[str] | None = None
    """The citations that `cite` and `uncite` start from."""

    @classmethod
    def of(cls, entry: Entry) -> Self:
        """That leaves the answer as it is."""
        return cls(
            checklist=entry.checklist,
            number=entry.question.number,
            title=entry.question.title,
            values=entry.question.given(entry.mark),
            note=entry.answer.note if entry.answer else "",
            version=entry.version,
            differences=[],
            evidence_only=True,
        )

    @property
    def key(self) -> QuestionKey:
        return self.checklist, self.number

    @property
    def name(self) -> str:
        return "/".join(self.key)


class Plan(BaseModel):
    changes: list[Change] = []
    errors: list[Remark] = []
    """While there is one, nothing can be imported."""
    left_out: list[Remark] = []
    """Cells that differ from the case and will not be imported."""
    documents: list[Filed] = []
    unread: list[str] = []
    """The files whose cited pages cannot be checked yet. While there is one, nothing can be imported."""

    def order_remarks(self) -> None:
        self.errors, self.left_out = (
            sorted(remarks, key=lambda remark: (remark.sheet, remark.row))[:MOST_REMARKS]
            for remarks in (self.errors, self.left_out)
        )

    @property
    def conflicts(self) -> list[Change]:
        return [change for change in self.changes if change.conflict]
