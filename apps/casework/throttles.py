from apps.core.throttling import Allowance


class Uploads(Allowance):
    """A spreadsheet is read within its request. Pages and API share this allowance."""

    scope = "checklist-uploads"
    rate = "60/min"
