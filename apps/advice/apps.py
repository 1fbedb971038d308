from importlib import import_module

from django.apps import AppConfig


class AdviceConfig(AppConfig):
    name = "apps.advice"

    def ready(self) -> None:
        import_module("apps.advice.panels")
