from importlib import import_module

from django.apps import AppConfig


class VerificationsConfig(AppConfig):
    name = "apps.verifications"

    def ready(self) -> None:
        import_module("apps.verifications.basis")
