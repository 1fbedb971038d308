from contextlib import suppress

from django.conf import settings
from django.core.cache import cache
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from redis import RedisError

from apps.core.models import Record


class JobStatus(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


UNFINISHED = [JobStatus.QUEUED, JobStatus.RUNNING]


class Job(Record):
    kind = models.CharField(max_length=60)
    title = models.CharField(max_length=100)
    subject_id = models.UUIDField(db_index=True)
    organisation_id = models.UUIDField()
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    request_id = models.CharField(max_length=32, blank=True)
    payload = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    status = models.CharField(max_length=10, choices=JobStatus, default=JobStatus.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    sent_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["subject_id", "kind"],
                condition=models.Q(status__in=UNFINISHED),
                name="one_job_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def report_progress(self, share: float) -> None:
        """Through the cache, because the work's own transaction shows nothing until it ends."""
        with suppress(RedisError):
            cache.set(f"job-progress:{self.pk}", min(99, int(100 * share)), timeout=3600)

    @property
    def percent(self) -> int | None:
        """How far a running job has come, if it says."""
        percent: int | None = None
        if self.status == JobStatus.RUNNING:
            with suppress(RedisError):
                percent = cache.get(f"job-progress:{self.pk}")
        return percent

    @property
    def unfinished(self) -> bool:
        return self.status in UNFINISHED
