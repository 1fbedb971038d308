from rest_framework.throttling import UserRateThrottle


class Uploads(UserRateThrottle):
    """A spreadsheet is read within its request. Pages and API share this allowance."""

    scope = "checklist-uploads"
    rate = "60/min"
