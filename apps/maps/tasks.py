"""The worker imports this module, and with it the jobs of this app."""

from apps.maps.services import import_upload

__all__ = ["import_upload"]
