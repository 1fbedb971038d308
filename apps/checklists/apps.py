from django.apps import AppConfig

from apps.cases.signals import case_moved


class ChecklistsConfig(AppConfig):
    name = "apps.checklists"

    def ready(self) -> None:
        from apps.checklists import rounds

        case_moved.connect(rounds.follow_move)
