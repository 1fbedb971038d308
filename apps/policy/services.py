from collections.abc import Mapping
from typing import Any

from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError, check_version
from apps.policy import selectors
from apps.policy.models import Policy
from apps.policy.values import PolicyValues


def publish_defaults(nation: str) -> None:
    """Give a nation its first policy, unless it has one."""
    Policy.objects.get_or_create(nation=nation, number=1, defaults={"document": PolicyValues().model_dump()})


@transaction.atomic
def publish(*, actor: User, authority: Organisation, version: int, changes: Mapping[str, Any]) -> Policy:
    """The nation's next policy: the current one, whose number is `version`, with these changes."""
    actor.require(Action.SET_POLICY, authority)
    # The first policy's row serves as the nation's lock.
    Policy.objects.get(nation=authority.nation, number=1).locked()
    current = selectors.current(authority.nation)
    check_version(version, current.number)
    before = current.values.model_dump()
    after = PolicyValues.parse(before | dict(changes)).model_dump()
    if not (changed := [name for name in after if after[name] != before[name]]):
        raise ConflictError("The current policy already says this.")
    policy = Policy.objects.create(nation=authority.nation, number=current.number + 1, document=after)
    audit.record(
        Verb.POLICY_PUBLISHED,
        on=authority,
        actor=actor,
        organisation=authority,
        obj=policy,
        before={name: before[name] for name in changed},
        after={name: after[name] for name in changed},
    )
    return policy
