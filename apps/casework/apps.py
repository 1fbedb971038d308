from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_save

from apps.accounts.signals import organisation_renamed
from apps.cases.signals import case_moved


class CaseworkConfig(AppConfig):
    name = "apps.casework"

    def ready(self) -> None:
        from apps.cases.kinds import all_kinds
        from apps.casework import indexing, notices

        import_module("apps.casework.panels")
        organisation_renamed.connect(indexing.follow_organisation)
        for kind in all_kinds():
            case_moved.connect(notices.tell_of_move, kind.model)
            case_moved.connect(indexing.follow_move, kind.model)
            post_save.connect(indexing.follow_creation, kind.model)
            for model in kind.renamed_with:
                post_save.connect(indexing.follow_renaming, model)
