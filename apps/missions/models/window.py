from datetime import UTC, date, datetime, time, timedelta, tzinfo
from datetime import timezone as offset
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

_LAST_ZONE = offset(timedelta(hours=-12))


@cache
def time_zones() -> list[str]:
    """Those named after a place. The sign in a name such as Etc/GMT+2 is the opposite of what people expect."""
    return ["UTC", *sorted(name for name in available_timezones() if "/" in name and "Etc/" not in name)]


@cache
def current_time_zones() -> list[str]:
    """One name for each place, without the older ones that still work."""
    rows = (files("tzdata.zoneinfo") / "zone.tab").read_text(encoding="utf-8").splitlines()
    return ["UTC", *sorted(row.split("\t")[2] for row in rows if not row.startswith("#"))]


def validate_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError("Give UTC, or a time zone's name such as Europe/Helsinki.")


class Window(models.Model):
    """When a flight may take place, by the clock where it is flown. With no time zone, that is UTC."""

    starts_on = models.DateField("first day")
    ends_on = models.DateField("last day")
    time_zone = models.CharField(
        max_length=60,
        blank=True,
        validators=[validate_time_zone],
        help_text="Where you fly. The days and hours are in its local time.",
    )
    starts_at = models.TimeField("each day from", null=True, blank=True)
    ends_at = models.TimeField(
        "each day until",
        null=True,
        blank=True,
        help_text="An earlier hour than the start is on the next day.",
    )

    WINDOW = ("starts_on", "ends_on", "time_zone", "starts_at", "ends_at")

    class Meta:
        abstract = True

    @staticmethod
    def not_long_past() -> models.Q:
        """Wider than `is_past`, for a query."""
        return models.Q(ends_on__gte=timezone.localdate() - timedelta(days=2))

    @property
    def zone(self) -> tzinfo:
        return ZoneInfo(self.time_zone) if self.time_zone in time_zones() else UTC

    @property
    def today(self) -> date:
        return timezone.localdate(timezone=self.zone)

    @property
    def valid_from(self) -> date:
        """No decision reaches back before the day on which it is signed."""
        return max(self.starts_on, self.today)

    @property
    def hours(self) -> str:
        return (
            f"from {self.starts_at:%H:%M} to {self.ends_at:%H:%M}" if self.starts_at and self.ends_at else ""
        )

    @property
    def has_begun(self) -> bool:
        return timezone.now() >= datetime.combine(self.starts_on, self.starts_at or time.min, self.zone)

    @property
    def has_ended(self) -> bool:
        return self._has_ended_in(self.zone)

    def has_expired(self, last_day: date) -> bool:
        return self.has_ended

    @property
    def is_past(self) -> bool:
        """With no time zone, a crew anywhere on Earth may still be on its last evening."""
        return self._has_ended_in(self.zone if self.time_zone else _LAST_ZONE)

    def _has_ended_in(self, zone: tzinfo) -> bool:
        start, end = self.starts_at or time.min, self.ends_at or time.min
        # Naive, so that the year 9999 cannot overflow.
        local = timezone.localtime(timezone=zone).replace(tzinfo=None) - timedelta(days=end <= start)
        return local >= datetime.combine(self.ends_on, end)
