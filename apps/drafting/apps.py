from django.apps import AppConfig


class DraftingConfig(AppConfig):
    name = "apps.drafting"

    def ready(self) -> None:
        from apps.drafting.wording import LABELS
        from apps.oversight import values

        values.LABELS.update(LABELS)
