"""The stored formats, and their checks. Nothing here needs Django, a database or a network."""


class BundleError(Exception):
    """Why a file cannot be relied on."""
