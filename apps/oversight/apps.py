from importlib import import_module

from django.apps import AppConfig


class OversightConfig(AppConfig):
    name = "apps.oversight"

    def ready(self) -> None:
        import_module("apps.oversight.panels")
