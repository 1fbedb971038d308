from datetime import timedelta

from django.utils import timezone

from tests.permissions.cases import ruling
from tests.permissions.rows import *

INTERNAL = AUTHORITY | OVERSEERS
TERMS = ruling("recommended", valid_until=timezone.localdate() + timedelta(days=9), preview="1")

ROWS = [
    *(
        row
        for route in ("verifications:summary", "api:verification-summary")
        for row in [
            *get(route, set(), of("draft")),
            *get(route, INTERNAL, of("finding_case")),
            *get(route, INTERNAL, of("approved")),
        ]
    ),
    *post("verifications:approve", APPROVER, of("recommended"), TERMS, APPLICANT | INTERNAL),
    *post(
        "api:verification-preview",
        APPROVER,
        of("recommended"),
        ruling("recommended", outcome="refused"),
        APPLICANT | INTERNAL,
    ),
    *get("verifications:preview", APPROVER, of("recommended")),
    *get("verifications:preview-pdf", APPROVER, of("recommended")),
    *get("api:verification-preview-pdf", APPROVER, of("recommended")),
]
