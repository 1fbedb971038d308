from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVector, SearchVectorField
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse

from apps.accounts.models import Organisation, User
from apps.cases.models import Case
from apps.core.models import Record, append_only

LANGUAGE = "english"
"""Decides which forms of a word a search takes as one. Words of other languages are found as they are spelled."""

_OF_THE_FILE = ("name", "size", "sha256", "file", "uploaded_by")


def citation(name: str, title: str, number: str, revision: str) -> str:
    return ", ".join(filter(None, [title or name, number, revision and f"revision {revision}"]))


class Document(Record):
    """What the revisions of one manual, report or drawing have in common."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="documents")
    number = models.CharField(max_length=60, blank=True)
    current = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    retired = models.BooleanField(default=False)
    """No longer offered for citing. What cites it already is not affected."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "organisation",
                Upper("number"),
                condition=~models.Q(number=""),
                name="one_document_per_number",
            )
        ]

    def __str__(self) -> str:
        return self.number or str(self.current or "")


class State(models.TextChoices):
    WAITING = "waiting", "Being read"
    READ = "read", "Read"
    UNREADABLE = "unreadable", "Cannot be read"
    OTHER_FORMAT = "other_format", "Download only"


class Revision(Record):
    """One file of an organisation's library. Its details can be corrected, but never its content."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    document = models.ForeignKey(Document, models.PROTECT, related_name="revisions")
    title = models.CharField(max_length=200, blank=True)
    label = models.CharField("revision", max_length=20, blank=True)
    issued_on = models.DateField("date", null=True, blank=True)
    version = models.PositiveIntegerField(default=0)

    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.FileField(max_length=200)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    state = models.CharField(max_length=12, choices=State, default=State.WAITING)
    page_count = models.PositiveIntegerField(null=True, blank=True)
    pages_with_text = models.PositiveIntegerField(default=0)
    problem = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "sha256"], name="one_copy_per_library")
        ]
        indexes = [models.Index(fields=["state"], condition=models.Q(state=State.WAITING), name="to_be_read")]
        triggers = append_only(only=["organisation", *_OF_THE_FILE])

    def __str__(self) -> str:
        return citation(self.name, self.title, self.number, self.label)

    def get_absolute_url(self) -> str:
        return reverse("documents:detail", args=[self.pk])

    @property
    def number(self) -> str:
        return self.document.number

    @property
    def is_current(self) -> bool:
        return self.document.current_id == self.pk

    @property
    def limitation(self) -> str:
        """What cannot be done with it, and why."""
        unchecked = "It cannot be shown or searched, and page numbers are not checked against it."
        if self.state == State.WAITING:
            return "It is waiting to be read. Until then it cannot be shown or searched."
        if self.state == State.OTHER_FORMAT:
            return f"This file is neither a PDF nor a picture. {unchecked}"
        if self.state == State.UNREADABLE:
            return f"{self.problem} {unchecked}"
        if not self.pages_with_text:
            return "This is a scan or a picture, with no text in it. It can be shown, but not searched or quoted."
        if bare := (self.page_count or 0) - self.pages_with_text:
            return f"No text was found on {bare} of its {self.page_count} pages, so a search passes them by."
        return ""


class Page(models.Model):
    """A page's text. Pages are counted from 1, as they come in the file."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="pages")
    number = models.PositiveIntegerField()
    text = models.TextField()
    words = models.GeneratedField(
        expression=SearchVector("text", config=LANGUAGE), output_field=SearchVectorField(), db_persist=True
    )

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["revision", "number"], name="one_text_per_page")]
        indexes = [GinIndex(fields=["words"], name="page_words")]

    def __str__(self) -> str:
        return f"Page {self.number}"


class Picture(models.Model):
    """A page as a worker drew it, once somebody wanted to see it. A lost row is drawn again."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="pictures")
    number = models.PositiveIntegerField()
    image = models.BinaryField()
    width = models.PositiveIntegerField(default=0)
    height = models.PositiveIntegerField(default=0)
    words = models.JSONField(default=list)
    """Each word, then its left, top, width and height in pixels."""
    problem = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "number"], name="one_picture_per_page")]

    def __str__(self) -> str:
        return f"Picture of page {self.number}"


class Evidence(Record):
    """A revision as one case has it. Other parties see these details, which stop following the library's once sent."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="evidence")
    source = models.ForeignKey(Revision, models.PROTECT, related_name="evidence")
    title = models.CharField(max_length=200, blank=True)
    number = models.CharField(max_length=60, blank=True)
    revision = models.CharField(max_length=20, blank=True)
    issued_on = models.DateField(null=True, blank=True)

    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.FileField(max_length=200)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["name", "created_at"]
        verbose_name_plural = "evidence"
        constraints = [models.UniqueConstraint(fields=["case", "sha256"], name="one_copy_per_case")]
        triggers = append_only(only=["case", "source", *_OF_THE_FILE])

    def __str__(self) -> str:
        return self.name

    @property
    def citation(self) -> str:
        return citation(self.name, self.title, self.number, self.revision)


class Opening(models.Model):
    """Somebody outside the case's own organisation was shown a page."""

    DOWNLOAD = 0
    """In place of a page: they took the whole file."""

    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="openings")
    reader = models.ForeignKey(User, models.PROTECT, related_name="+")
    page = models.PositiveIntegerField()
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["evidence", "reader", "page"], name="opened_once")]

    def __str__(self) -> str:
        return f"{self.reader} opened page {self.page}"
