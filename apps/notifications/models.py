from django.db import models

from apps.accounts.models import Organisation, User
from apps.core.models import Record


class Notification(Record):
    user = models.ForeignKey(User, models.PROTECT, related_name="notifications")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    """In which the person was told. They stop seeing it when they leave."""
    text = models.TextField()
    url = models.CharField(max_length=300)
    read_at = models.DateTimeField(null=True, blank=True)
    awaits_email = models.BooleanField()

    class Meta:
        ordering = ["-created_at"]
        indexes = [
            models.Index(fields=["user", "-created_at"]),
            models.Index(fields=["user"], condition=models.Q(awaits_email=True), name="awaiting_email"),
        ]

    def __str__(self) -> str:
        return self.text
