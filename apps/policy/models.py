from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Organisation, nations
from apps.core.models import Record, VerbatimJSONField, append_only
from apps.policy.values import PolicyValues


class Policy(Record):
    """Published once and never changed. A case pins one."""

    nation = models.CharField(max_length=2, choices=nations)
    number = models.PositiveIntegerField()
    document = VerbatimJSONField()
    """Every value in full, so that a later change of our defaults does not reach it."""
    authority = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    """Who published it. A nation's first policy has nobody, nor have those of the first release."""
    takes_effect_on = models.DateField(
        null=True, blank=True, help_text="From the start of this day in UTC. Without one, it held at once."
    )

    class Meta:
        ordering = ["nation", "-number"]
        verbose_name_plural = "policies"
        constraints = [models.UniqueConstraint(fields=["nation", "number"], name="one_policy_per_number")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.get_nation_display()}, policy {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("policy:detail", args=[self.pk])

    @cached_property
    def values(self) -> PolicyValues:
        return PolicyValues.parse(self.document)

    @property
    def is_withdrawn(self) -> bool:
        return hasattr(self, "withdrawal")

    @property
    def is_coming(self) -> bool:
        day = self.takes_effect_on
        return day is not None and day > timezone.localdate() and not self.is_withdrawn


class Withdrawal(Record):
    """Of a policy that was still to come. It never holds, and its number is not used again."""

    policy = models.OneToOneField(Policy, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"Withdrawal of {self.policy}"


class Commencement(Record):
    """Cases and people have been told that a policy's day has come. The policy holds with or without this."""

    policy = models.OneToOneField(Policy, models.PROTECT, related_name="commencement")

    def __str__(self) -> str:
        return f"Commencement of {self.policy}"
