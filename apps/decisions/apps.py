from typing import Any

from django.apps import AppConfig

from apps.accounts.signals import organisation_created


class DecisionsConfig(AppConfig):
    name = "apps.decisions"

    def ready(self) -> None:
        organisation_created.connect(_give_a_signer_its_key)


def _give_a_signer_its_key(organisation: Any, actor: Any, **kwargs: Any) -> None:
    from apps.decisions.keys import generate_key

    if organisation.signs_decisions:
        generate_key(actor=actor, organisation=organisation)
