"""What decisions hear of: a new signer, and each change that a case may rely on."""

from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate, post_save
from django.dispatch import receiver

from apps.accounts.models import Organisation, User
from apps.accounts.signals import organisation_created
from apps.cases.models import Case
from apps.cases.signals import case_moved, source_changed
from apps.decisions import standing
from apps.decisions.sources import policy_key
from apps.policy.models import Commencement, Policy, Withdrawal


@receiver(organisation_created)
def give_a_signer_its_key(organisation: Organisation, actor: User, **kwargs: Any) -> None:
    from apps.decisions.keys import generate_key  # A slow import that most processes never need.

    if organisation.signs_decisions:
        generate_key(actor=actor, organisation=organisation)


@receiver(case_moved)
def announce_move(case: Case, **kwargs: Any) -> None:
    standing.changed(case.pk)


@receiver(source_changed)
def announce_source(key: object, **kwargs: Any) -> None:
    standing.changed(key)


@receiver(post_save, sender=Policy)
def announce_policy(instance: Policy, **kwargs: Any) -> None:
    standing.changed(policy_key(instance.nation))


@receiver(post_save, sender=Commencement)
@receiver(post_save, sender=Withdrawal)
def announce_a_policys_day(instance: Commencement | Withdrawal, **kwargs: Any) -> None:
    """A withdrawal counts too, because the day can begin while it is being saved."""
    standing.changed(policy_key(instance.policy.nation))


@receiver(post_migrate)
def review_after_an_upgrade(app_config: Any, **kwargs: Any) -> None:
    """Before anybody signs in, a new engine looks at every decision in force."""
    if app_config.label == "decisions":
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            standing.review_all()
