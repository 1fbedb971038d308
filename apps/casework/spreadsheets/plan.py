"""What importing a file would do."""

from pydantic import BaseModel

from apps.checklists.services import QuestionKey
from uasrisk.checklist import Answer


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


class Change(BaseModel):
    """One question's whole new answer."""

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

    @property
    def conflicts(self) -> list[Change]:
        return [change for change in self.changes if change.conflict]
