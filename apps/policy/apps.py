from typing import Any

from django.apps import AppConfig

from apps.accounts.signals import organisation_created


class PolicyConfig(AppConfig):
    name = "apps.policy"

    def ready(self) -> None:
        organisation_created.connect(_give_the_nation_a_policy)


def _give_the_nation_a_policy(organisation: Any, **kwargs: Any) -> None:
    from apps.policy.services import publish_defaults

    publish_defaults(organisation.nation)
