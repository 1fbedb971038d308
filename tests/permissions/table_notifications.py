from tests.permissions.rows import *

SECRETS = {"News for the planner": PLANNER}

ROWS = [
    *form("notifications:list", SIGNED_IN),
    *get("notifications:open", PLANNER, of("notification")),
    *get("api:notification-list", SIGNED_IN),
    *post("api:notification-read", PLANNER, of("notification")),
    *post("api:notification-read-all", SIGNED_IN),
]
