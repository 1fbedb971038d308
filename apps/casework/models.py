from django.contrib.postgres.indexes import GinIndex, OpClass
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.cases.models import Case
from apps.core.limits import LONG_TEXT
from apps.core.models import Record


class Assignment(Record):
    """Who has a case in one of its parties, and by when. The other party never sees it."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="assignments", db_index=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    due_on = models.DateField(null=True, blank=True)
    remind_on = models.DateField(null=True, blank=True, db_index=True)
    """The day of the next reminder. Empty once the last has gone."""
    version = models.PositiveIntegerField(default=0)
    updated_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["case", "organisation"], name="one_assignment_per_party")
        ]

    def __str__(self) -> str:
        return "Assignment of a case"

    @property
    def overdue(self) -> bool:
        return self.due_on is not None and self.due_on < timezone.localdate()


class Comment(Record):
    case = models.ForeignKey(Case, models.PROTECT, related_name="comments")
    checklist = models.CharField(max_length=20)
    question = models.CharField(max_length=20)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    shared = models.BooleanField()
    """With everyone who can open the case. Otherwise it stays within `organisation`."""
    text = models.TextField(max_length=LONG_TEXT)

    class Meta:
        ordering = ["created_at"]
        indexes = [GinIndex(OpClass(Upper("text"), name="gin_trgm_ops"), name="comment_trigrams")]

    def __str__(self) -> str:
        return f"Comment on question {self.question} ({self.checklist})"

    def get_absolute_url(self) -> str:
        return f"{reverse('casework:comments', args=[self.case_id])}#comment-{self.pk}"


class Preview(Record):
    """What a spreadsheet would change, kept until its uploader applies it or uploads another."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="+")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    plan = models.JSONField()
    """A `spreadsheets.plan.Plan`."""
    applied_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("casework:preview", args=[self.case_id, self.pk])


class SearchEntry(models.Model):
    """A case's searched fields as one text, because no index can span the tables that they come from."""

    case = models.OneToOneField(Case, models.CASCADE, primary_key=True, related_name="search_entry")
    text = models.TextField()
    opened_at = models.DateTimeField(db_index=True)

    class Meta:
        indexes = [GinIndex(fields=["text"], opclasses=["gin_trgm_ops"], name="search_trigrams")]

    def __str__(self) -> str:
        return self.text
