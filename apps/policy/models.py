from functools import cached_property

from django.db import models
from django.urls import reverse

from apps.accounts.models import nations
from apps.core.models import Record, VerbatimJSONField, append_only
from apps.policy.values import PolicyValues


class Policy(Record):
    """Published once and never changed. A case pins one."""

    nation = models.CharField(max_length=2, choices=nations)
    number = models.PositiveIntegerField()
    document = VerbatimJSONField()
    """Every value in full, so that a later change of our defaults does not reach it."""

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
