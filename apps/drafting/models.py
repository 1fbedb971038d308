from functools import cached_property

from django.db import models
from django.urls import reverse

from apps.accounts.models import Organisation, User
from apps.cases.models import Case
from apps.core.models import Record, VerbatimJSONField
from apps.policy.models import Policy
from apps.policy.values import PolicyValues


class DraftStatus(models.TextChoices):
    DRAFT = "draft"
    PUBLISHED = "published"
    DISCARDED = "discarded"


class PolicyDraft(Record):
    authority = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    title = models.CharField("what it is for", max_length=120)
    base = models.ForeignKey(Policy, models.PROTECT, related_name="+")
    """The policy that was current when it began."""
    document = VerbatimJSONField()
    version = models.PositiveIntegerField(default=0)
    status = models.CharField(max_length=10, choices=DraftStatus, default=DraftStatus.DRAFT)
    published_as = models.OneToOneField(Policy, models.PROTECT, null=True, blank=True, related_name="+")
    takes_effect_on = models.DateField(null=True, blank=True)
    editors = models.ManyToManyField(User, related_name="+")
    """Whoever began or changed it, or a draft from which it was carried over. None of them can approve it."""
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    """Of its present version."""
    updated_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-updated_at"]

    def __str__(self) -> str:
        return f"Policy draft: {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("drafting:detail", args=[self.pk])

    @cached_property
    def values(self) -> PolicyValues:
        return PolicyValues.parse(self.document)

    @property
    def needs_approval(self) -> bool:
        """The policy that it would replace decides, so one person cannot switch the requirement off."""
        return self.base.values.second_approval_required

    @property
    def is_open(self) -> bool:
        return self.status == DraftStatus.DRAFT


class Impact(Record):
    """What one version of a draft would do to the nation's live cases."""

    draft = models.OneToOneField(PolicyDraft, models.CASCADE, related_name="+")
    draft_version = models.PositiveIntegerField()
    surveyed = models.CharField(max_length=64, blank=True)
    """The fingerprint of the engine and the live cases when the check began."""
    verifications_checked = models.PositiveIntegerField(default=0)
    verifications_changed = models.PositiveIntegerField(default=0)
    missions_checked = models.PositiveIntegerField(default=0)
    missions_changed = models.PositiveIntegerField(default=0)
    """With those that their units have not submitted, of which nothing else is kept."""

    def __str__(self) -> str:
        return f"Impact of version {self.draft_version}"

    @property
    def changed(self) -> int:
        return self.verifications_changed + self.missions_changed


class CaseKind(models.TextChoices):
    VERIFICATION = "verification"
    MISSION = "mission"


class ChangedCase(Record):
    impact = models.ForeignKey(Impact, models.CASCADE, related_name="cases")
    case = models.ForeignKey(Case, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=CaseKind)
    is_worse = models.BooleanField()
    before = models.TextField()
    after = models.TextField()

    class Meta:
        ordering = ["-is_worse", "-kind", "case__reference"]

    def __str__(self) -> str:
        return str(self.case)

    def get_absolute_url(self) -> str:
        return reverse(f"{self.kind}s:detail", args=[self.case_id])
