from typing import Any

from django import forms
from django.db.models import QuerySet

from apps.accounts.models import Organisation, User
from apps.casework import search
from apps.casework.queues import Show
from apps.casework.spreadsheets.plan import Change
from apps.core.forms import DateInput, VersionedForm, text_area
from apps.core.paging import LAST_PAGE
from apps.evidence.forms import files_field
from uasrisk.tabular import MAX_BYTES


class PagedForm(forms.Form):
    """A query string, of a page or of the API."""

    page = forms.IntegerField(min_value=1, max_value=LAST_PAGE, required=False, widget=forms.HiddenInput)

    def clean_page(self) -> int:
        return int(self.cleaned_data["page"] or 1)


class QueueForm(PagedForm):
    show = forms.ChoiceField(choices=Show, required=False)

    def clean_show(self) -> str:
        return str(self.cleaned_data["show"] or Show.MINE)


class SearchForm(PagedForm):
    q = forms.CharField(
        label="Words to find",
        max_length=search.LONGEST_QUERY,
        widget=forms.SearchInput(attrs={"autofocus": True}),
    )
    kind = forms.ChoiceField(
        label="Look in",
        required=False,
        choices=[("", "Everything"), *((source.key, source.title) for source in search.SOURCES)],
    )

    def clean_q(self) -> str:
        query: str = self.cleaned_data["q"]
        search.words_of(query)
        return query


class AssignForm(VersionedForm):
    def __init__(self, *, staff: QuerySet[User], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["assignee"] = forms.ModelChoiceField(
            staff, label="Assigned to", required=False, empty_label="Nobody"
        )
        self.fields["due_on"] = forms.DateField(label="Due on", required=False, widget=DateInput())


class CommentForm(forms.Form):
    """The audience starts as the narrowest, so that sharing is always a choice."""

    text = text_area("Comment")

    def __init__(self, *, own: list[Organisation], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["text"].widget.attrs["autofocus"] = True
        self.audiences = {str(party.pk): (party, False) for party in own}
        self.audiences |= {f"{party.pk}-shared": (party, True) for party in own}
        self.fields["audience"] = forms.ChoiceField(
            label="Who can read it?",
            choices=[(key, _audience(*audience, len(own) > 1)) for key, audience in self.audiences.items()],
            initial=str(own[0].pk) if len(own) == 1 else None,
            widget=forms.RadioSelect,
        )

    def clean_audience(self) -> tuple[Organisation, bool]:
        return self.audiences[self.cleaned_data["audience"]]


def _audience(party: Organisation, shared: bool, on_both_sides: bool) -> str:
    if not shared:
        return f"Only {party}"
    return "Everyone who can open this case, now or later" + f", from {party}" * on_both_sides


class ImportForm(forms.Form):
    file = forms.FileField(
        label="Workbook or CSV file",
        max_length=255,
        help_text=f"Up to {MAX_BYTES / 1e6:g} MB.",
        widget=forms.FileInput(
            attrs={
                "accept": ".xlsx,.csv,.tsv,.txt",
                "data-limit": MAX_BYTES,
                "data-refusal": f"The file is larger than the limit of {MAX_BYTES / 1e6:g} MB.",
            }
        ),
    )
    documents = files_field("Documents", required=False)


class ConflictsForm(forms.Form):
    """A choice for each conflict, with no default."""

    def __init__(self, *, conflicts: list[Change], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for change in conflicts:
            self.fields[change.name] = forms.ChoiceField(
                label=f"Answer to question {change.number}",
                choices=[("keep", "Keep the one in Skycase"), ("replace", "Replace it with the file’s")],
                error_messages={"required": "Choose which one counts."},
                widget=forms.RadioSelect,
            )
