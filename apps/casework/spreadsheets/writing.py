"""The workbook: one sheet with a row for each thing to answer, so that it can also be saved as CSV."""

import math
import textwrap
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.formatting.formatting import ConditionalFormattingList
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from apps.cases.models import Case
from apps.casework.spreadsheets import cells
from apps.casework.spreadsheets.cells import NOTE, Stamp
from apps.checklists.entries import Entry, Part
from uasrisk.checklist import Item

_WIDTHS = {"Number": 9, "Question": 66, "Answer": 42, "How to answer": 44, "Key": 24, "Stamp": 24}
_TALLEST_ROW = 409
"""In points: Excel's limit."""
_INSTRUCTIONS = (
    "Fill in the Answer column: yellow cells are still to answer, and grey ones are not asked, given your other "
    "answers. Emptying a cell removes its answer. Leave the Key and Stamp columns as they are. Then import this "
    "file, as xlsx or CSV, on the case's page. You see every change before it is saved."
)


def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


_WRAPPED = Alignment(wrap_text=True, vertical="top", horizontal="left")
_LINE = Side("thin", color="7C8996")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
_BODY, _BOLD = Font(name="Calibri", size=11), Font(name="Calibri", size=11, bold=True)
_HINT, _FAINT = Font(name="Calibri", size=10, color="53606E"), Font(name="Calibri", size=8, color="7C8996")
_REVERSED = Font(name="Calibri", size=12, bold=True, color="FFFFFF")
_NAVY, _BLUE, _PALE, _YELLOW, _GREY = map(_fill, ["12304F", "175A9C", "E1EDF9", "FDF1D5", "E3E8ED"])


def workbook(case: Case, parts: list[Part]) -> BytesIO:
    writer = _Writer(case)
    for part in parts:
        writer.add_part(part)
    content = BytesIO()
    writer.book.save(content)
    content.seek(0)
    return content


class _Writer:
    def __init__(self, case: Case) -> None:
        self.case, self.book, self.line = case, Workbook(), 0
        self.sheet: Worksheet = self.book.worksheets[0]
        self.sheet.title = "Checklists"
        self.lists: Worksheet = self.book.create_sheet("Choices")
        self.lists.sheet_state = "hidden"
        self.drop_downs: dict[tuple[str, ...], DataValidation] = {}
        self._lay_out()

    def _lay_out(self) -> None:
        sheet = self.sheet
        for letter, width in zip("ABCDEF", _WIDTHS.values(), strict=True):
            sheet.column_dimensions[letter].width = width
        self._band("", str(self.case), Font(name="Calibri", size=15, bold=True, color="12304F"), height=24)
        self._band("", _INSTRUCTIONS, _HINT)
        self._row(*_WIDTHS, font=_REVERSED, fill=_NAVY)
        sheet.freeze_panes, sheet.print_title_rows = f"A{self.line + 1}", f"{self.line}:{self.line}"
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]

    def add_part(self, part: Part) -> None:
        optional = " (optional)" if part.sheet.optional else ""
        title = ": ".join(dict.fromkeys([part.sheet.checklist.title, part.section.title]))
        self._band("", title + optional, _REVERSED, _BLUE, height=20)
        if part.section.text:
            self._band("", part.section.text, _HINT)
        for entry in part.entries:
            self._band(entry.question.number, entry.question.title, _BOLD, _PALE)
            if entry.question.text:
                self._band("", entry.question.text, _HINT)
            values, lines = cells.values_of(entry), dict[str, int]()
            for item in cells.items_of(entry):
                lines[item.key] = self.line + 1
                self._add_item(entry, item, cells.written(item, values.get(item.key)), lines)

    def _add_item(self, entry: Entry, item: Item, value: str | float | None, lines: dict[str, int]) -> None:
        hint = " ".join(filter(None, [_branch(entry, item, lines), _expected(entry, item, lines)]))
        if entry.supplied_by:
            hint = f"Leave this as it is. It comes from {entry.supplied_by}."
        stamp = str(Stamp.of(self.case, entry, value))
        _, text, answer, how, *marks = self._row(
            None, item.text, value, hint, cells.key_of(entry, item), stamp
        )
        text.font, how.font, answer.border = _HINT if item is NOTE else _BODY, _HINT, _BOX
        longest = max((option.label for option in item.choices), key=len, default=str(value or ""))
        self._fit({"Question": item.text, "Answer": longest, "How to answer": hint}, item.kind == "text")
        for mark in marks:
            mark.font = _FAINT
        if item.choices:
            self._drop_down(tuple(option.label for option in item.choices)).add(answer.coordinate)
        elif item.kind == "text":
            answer.number_format = "@"  # What is typed here stays text too.
        else:
            self._number_check(entry, item).add(answer.coordinate)

        formats: ConditionalFormattingList = self.sheet.conditional_formatting
        if is_asked := _asked_formula(entry, item, lines):
            closed = _rule(f"NOT({is_asked})", fill=_GREY, font=Font(color="7C8996"), stopIfTrue=True)
            formats.add(f"{text.coordinate}:{answer.coordinate}", closed)
        if item is not NOTE and not entry.sheet.optional:
            empty = f"ISBLANK($C${self.line})"
            formats.add(answer.coordinate, _rule(f"AND({is_asked or 'TRUE'},{empty})", fill=_YELLOW))

    def _fit(self, texts: dict[str, str], for_prose: bool) -> None:
        """Not every spreadsheet fits a row to its wrapped text on opening."""
        lines = max(
            sum(len(textwrap.wrap(paragraph, _WIDTHS[column])) or 1 for paragraph in text.split("\n"))
            for column, text in texts.items()
        )
        self.sheet.row_dimensions[self.line].height = min(4 + 15 * max(lines, 1 + for_prose), _TALLEST_ROW)

    def _drop_down(self, labels: tuple[str, ...]) -> DataValidation:
        """The choices are on a sheet of their own: a list given in place can hold no comma, and little text."""
        if labels not in self.drop_downs:
            self.lists.append(labels)
            line = len(self.drop_downs) + 1
            last = self.lists.cell(line, len(labels)).column_letter  # type: ignore[union-attr]
            self.drop_downs[labels] = self._check(
                "Choose from the list.", type="list", formula1=f"Choices!$A${line}:${last}${line}"
            )
        return self.drop_downs[labels]

    def _number_check(self, entry: Entry, item: Item) -> DataValidation:
        limit = item.upper_limit(entry.sheet.facts)
        span = {"operator": "greaterThanOrEqual"} if limit == math.inf else {"formula2": repr(limit)}
        kind = "whole" if item.whole else "decimal"
        return self._check(_expected(entry, item, {}), type=kind, formula1=repr(item.minimum), **span)

    def _check(self, error: str, **rule: Any) -> DataValidation:
        check = DataValidation(allow_blank=True, showErrorMessage=True, error=error, **rule)
        self.sheet.add_data_validation(check)
        return check

    def _band(
        self, number: str, text: str, font: Font, fill: PatternFill | None = None, height: float = 0
    ) -> None:
        """A heading across the sheet. Spreadsheets do not fit a row's height to merged cells."""
        self._row(number or None, text, None, None, font=font, fill=fill)
        self.sheet.merge_cells(f"B{self.line}:D{self.line}")
        self.sheet.row_dimensions[self.line].height = height or 4 + 14 * math.ceil(len(text) / 150)

    def _row(
        self, *values: str | float | None, font: Font = _BODY, fill: PatternFill | None = None
    ) -> list[Cell]:
        self.line += 1
        row = [Cell(self.sheet, self.line, column) for column in range(1, len(values) + 1)]
        for cell, value in zip(row, values, strict=True):
            cell.value = cells.plain(value) if isinstance(value, str) else value
            cell.font, cell.alignment = font, _WRAPPED
            if isinstance(value, str):
                # Left to itself, openpyxl makes a formula of any text that starts with "=".
                cell.data_type, cell.quotePrefix = "s", value.startswith(("=", "+", "-", "@"))
            if fill:
                cell.fill = fill
        self.sheet.append(row)
        return row


def _rule(formula: str, **style: Any) -> Any:
    return FormulaRule(formula=[formula], **style)  # type: ignore[no-untyped-call]


def _expected(entry: Entry, item: Item, lines: dict[str, int]) -> str:
    if item is NOTE:
        return "Optional."
    if item.choices:
        return "Choose from the list." if item.options else f"{_either([o.label for o in item.choices])}."
    if item.kind == "text":
        return "In your own words."
    number = "A whole number" if item.whole else "A number"
    unit = "points" if item.kind == "judgement" else item.unit
    if isinstance(item.maximum, str) and item.maximum in lines:
        span = f"from {item.minimum:g} to the answer in row {lines[item.maximum]}"
    elif (limit := item.upper_limit(entry.sheet.facts)) == math.inf:
        span = f"of at least {item.minimum:g}"
    else:
        span = f"from {item.minimum:g} to {limit:g}"
    return f"{number} {span}{f' ({unit})' if unit else ''}."


def _branch(entry: Entry, item: Item, lines: dict[str, int]) -> str:
    needs = [
        f"row {lines[gate.key]} is {_either([f'“{label}”' for label in labels])}"
        for gate, labels in cells.gates(entry, item)
        if gate.key in lines
    ]
    return f"Only if {' and '.join(needs)}." if needs else ""


def _asked_formula(entry: Entry, item: Item, lines: dict[str, int]) -> str:
    """Made only of the checklist's own labels. Empty for an item that is always asked."""
    terms = []
    for gate, labels in cells.gates(entry, item):
        if gate.key not in lines:
            return "FALSE"
        quoted = (label.replace('"', '""') for label in labels)
        tests = ",".join(f'$C${lines[gate.key]}="{label}"' for label in quoted)
        terms += [f"OR({tests})", _asked_formula(entry, gate, lines)]
    return f"AND({','.join(filter(None, terms))})" if terms else ""


def _either(labels: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(labels[:-1]), *labels[-1:]]))
