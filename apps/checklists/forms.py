import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.conf import settings
from django.db.models import QuerySet

from apps.checklists.entries import Entry, Part
from apps.checklists.services import QuestionKey
from apps.core.forms import NumberField, VersionedForm, needed, text_area
from apps.core.limits import upload_refusal
from apps.core.numbers import units_like
from apps.evidence.models import Evidence
from uasrisk.checklist import MAX_TEXT, Answer, Given, Item, holds
from uasrisk.display import show


@dataclass(frozen=True)
class Row:
    """One item of a question's form."""

    item: Item
    field: forms.BoundField | None
    """`None` for an item that a fact of the case answers."""
    fixed: str
    when: str
    """JSON for the script that opens and closes branches."""
    shown: bool


class QuestionForm(VersionedForm):
    """A field for each item of one question. Any may be left empty: answers are saved as they are given."""

    def __init__(self, entry: Entry, values: Mapping[str, Given], data: Any = None, **initial: Any) -> None:
        prefix = entry.anchor
        super().__init__(data, prefix=prefix, initial=initial | {k: _initial(v) for k, v in values.items()})
        self.entry, self.mark = entry, entry.question.mark(values, entry.sheet.facts)
        by_fact = {
            item.key: entry.sheet.facts[item.answered_by] for item in entry.question.items if item.answered_by
        }
        self.settled = {**entry.sheet.facts, **by_fact}
        self.items = [item for item in entry.question.items if holds(self._settled_part(item), self.settled)]
        for item in self.items:
            if not item.answered_by:
                self.fields[item.key] = self._field(item)

    def rows(self) -> Iterator[Row]:
        for item in self.items:
            open_part = {
                k: list(map(str, values)) for k, values in item.when.items() if k not in self.settled
            }
            field = None if item.answered_by else self[item.key]
            fixed = "" if field else show(self.settled[item.key]).capitalize()
            shown = item.key in (*self.mark.values, *self.mark.missing, *self.mark.omitted)
            yield Row(item, field, fixed, json.dumps(open_part), shown or bool(field and field.errors))

    @property
    def values(self) -> Answer:
        given = {item.key: self.cleaned_data.get(item.key) for item in self.items}
        return {key: value for key, value in given.items() if value is not None and value != ""}

    def _settled_part(self, item: Item) -> dict[str, Any]:
        return {name: values for name, values in item.when.items() if name in self.settled}

    def _field(self, item: Item) -> forms.Field:
        if item.choices:
            by_text = {str(option.value): option.value for option in item.choices}
            return forms.TypedChoiceField(
                label=item.text,
                required=False,
                choices=[(str(option.value), option.label) for option in item.choices],
                coerce=by_text.__getitem__,
                widget=forms.RadioSelect,
            )
        if item.kind == "text":
            return forms.CharField(label=item.text, required=False, max_length=MAX_TEXT)
        limit = item.upper_limit(self.settled)
        scored = item.kind == "judgement" or item.unit == "points"
        if units_like(item.unit):
            return NumberField(label=item.text, required=False, unit=item.unit)
        return NumberField(
            label=item.text, required=False, help_text=f"0 to {limit:g} points" if scored else item.unit
        )


def _initial(value: Given) -> str | float:
    return str(value) if isinstance(value, bool | str) else float(value)


class AnswerForm(QuestionForm):
    note = text_area("Explanation", required=False)

    def __init__(self, entry: Entry, data: Any = None) -> None:
        answer = entry.answer
        values = entry.question.given(entry.mark)
        super().__init__(entry, values, data, version=entry.version, note=answer.note if answer else "")


def _file_field(label: str, *, required: bool) -> forms.FileField:
    limit = settings.UPLOAD_LIMIT_BYTES
    return forms.FileField(
        label=label,
        required=required,
        max_length=255,
        help_text=f"Any kind of file, up to {limit / 1e6:,g} MB.",
        widget=forms.FileInput(attrs={"data-limit": limit, "data-refusal": upload_refusal()}),
    )


def _pages_field() -> forms.CharField:
    return forms.CharField(
        label="Page or section", max_length=100, required=False, help_text="Such as: pp. 12-14"
    )


class UploadForm(forms.Form):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["file"] = _file_field("File", required=True)


class AttachForm(forms.Form):
    """One question, and either a file that the case already has or a new one."""

    def __init__(self, *, evidence: QuerySet[Evidence], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if evidence:
            existing = forms.ModelChoiceField(evidence, label="A file of this case", required=False)
            self.fields["evidence"] = needed(existing)
        self.fields["file"] = needed(_file_field("Or a new file" if evidence else "File", required=False))
        self.fields["pages"] = _pages_field()

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data.get("evidence")) == bool(self.cleaned_data["file"]):
            self.add_error("file", "Choose one file: either one that the case has, or a new one.")


class QuestionsField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def clean(self, value: Any) -> list[QuestionKey]:
        return [(checklist, number) for checklist, number in (key.split("/") for key in super().clean(value))]


class AttachToManyForm(forms.Form):
    def __init__(self, *, parts: list[Part], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        choices = [(part.section.title, [("/".join(e.key), e.label) for e in part.entries]) for part in parts]
        self.fields["pages"] = _pages_field()
        self.fields["keys"] = QuestionsField(label="Questions", choices=choices)
