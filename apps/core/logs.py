import json
import logging
from datetime import UTC, datetime

from apps.core.request_context import current_request_id


class JSONFormatter(logging.Formatter):
    """One object on each line, so that nothing a user typed can pass for a line of its own.

    Add fields with `extra={"fields": {...}}`.
    """

    def format(self, record: logging.LogRecord) -> str:
        request = getattr(record, "request", None)  # Django logs a refusal after the request has ended.
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "request_id": current_request_id.get() or getattr(request, "id", None),
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            entry["exception"] = self.formatException(record.exc_info)
        return json.dumps(entry, default=str)
