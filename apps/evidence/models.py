from django.db import models

from apps.accounts.models import User
from apps.cases.models import Case
from apps.core.models import Record, append_only


class Evidence(Record):
    case = models.ForeignKey(Case, models.PROTECT, related_name="evidence")
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.FileField(max_length=200)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["name", "created_at"]
        verbose_name_plural = "evidence"
        constraints = [models.UniqueConstraint(fields=["case", "sha256"], name="one_copy_per_case")]
        triggers = append_only()

    def __str__(self) -> str:
        return self.name
