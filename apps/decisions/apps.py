from importlib import import_module

from django.apps import AppConfig


class DecisionsConfig(AppConfig):
    name = "apps.decisions"

    def ready(self) -> None:
        import_module("apps.decisions.receivers")
