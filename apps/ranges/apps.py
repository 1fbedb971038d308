from importlib import import_module

from django.apps import AppConfig


class RangesConfig(AppConfig):
    name = "apps.ranges"

    def ready(self) -> None:
        import_module("apps.ranges.basis")
        import_module("apps.ranges.panels")
