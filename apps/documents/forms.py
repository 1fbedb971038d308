from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet

from apps.accounts.forms import acting_for
from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.core.forms import DateInput, VersionedForm
from apps.documents.citations import Citation
from apps.evidence.forms import file_field, files_field
from apps.evidence.library import DETAILS
from apps.evidence.models import Document, Revision


def _of_a_revision(name: str, **options: Any) -> Any:
    return Revision._meta.get_field(name).formfield(**options)  # type: ignore[union-attr]


class LibraryFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Title, number or file", method="named", max_length=200)
    retired = django_filters.BooleanFilter("document__retired", label="Retired")

    def named(self, revisions: QuerySet[Revision], name: str, text: str) -> QuerySet[Revision]:
        return revisions.filter(
            Q(title__icontains=text) | Q(document__number__icontains=text) | Q(name__icontains=text)
        )


class UploadForm(forms.Form):
    def __init__(self, *, user: User, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["organisation"] = acting_for(user, Action.KEEP_DOCUMENTS, "Organisation")
        self.fields["files"] = files_field("Files")


class DetailsForm(VersionedForm):
    title = _of_a_revision("title")
    number = Document._meta.get_field("number").formfield(
        help_text="Files with the same number are revisions of one document."
    )
    label = _of_a_revision("label")
    issued_on = _of_a_revision("issued_on", widget=DateInput())

    def __init__(self, *, revision: Revision, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.revision, self.initial = revision, revision.snapshot([*DETAILS, "version"])


class RevisionForm(forms.Form):
    label = _of_a_revision("label", required=True, help_text="Such as B, or 2.1.")
    issued_on = _of_a_revision("issued_on", widget=DateInput())

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields = {"file": file_field("File", required=True), **self.fields}


class MoveOnForm(forms.Form):
    """One citation's row. It starts ticked only where all the cited text was found again."""

    move = forms.BooleanField(required=False)
    pages = forms.CharField(max_length=100, required=False)

    def __init__(self, citation: Citation, data: Any = None) -> None:
        found_again = bool(citation.comparison and citation.comparison.pages)
        initial = {"move": found_again, "pages": citation.pages_now}
        super().__init__(data, prefix=str(citation.attachment.pk), initial=initial)
