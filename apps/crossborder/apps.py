from importlib import import_module

from django.apps import AppConfig


class CrossborderConfig(AppConfig):
    name = "apps.crossborder"

    def ready(self) -> None:
        import_module("apps.crossborder.panels")
        import_module("apps.crossborder.basis")
