from importlib import import_module

from django.apps import AppConfig


class BundlesConfig(AppConfig):
    name = "apps.bundles"

    def ready(self) -> None:
        import_module("apps.bundles.original")
        import_module("apps.bundles.panels")
