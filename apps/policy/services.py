import logging
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError, check_version, require_text
from apps.notifications.services import notify_role
from apps.policy import selectors
from apps.policy.models import Commencement, Policy, Withdrawal
from apps.policy.values import PolicyValues

logger = logging.getLogger(__name__)

LONGEST_NOTICE = timedelta(days=730)


def publish_defaults(nation: str) -> None:
    """Give a nation its first policy, unless it has one."""
    Policy.objects.get_or_create(nation=nation, number=1, defaults={"document": PolicyValues().model_dump()})


@transaction.atomic
def publish(
    *,
    actor: User,
    authority: Organisation,
    version: int,
    changes: Mapping[str, Any],
    takes_effect_on: date | None = None,
    approved_by: User | None = None,
) -> Policy:
    """The nation's next policy: the current one, whose number is `version`, with these changes.

    The caller vouches that `approved_by` approved just this, and did not write it.
    """
    actor.require(Action.SET_POLICY, authority)
    _lock(nation := authority.nation)
    # The bar comes first: if the coming policy's day begins in between, the version is then out of date.
    bar = selectors.bar_to_publishing(nation, is_approved=approved_by is not None)
    current = selectors.current(nation)
    check_version(version, current.number)
    if bar:
        raise ConflictError(bar)
    require_day_ahead(takes_effect_on)
    before = current.values.model_dump()
    after = PolicyValues.parse(before | dict(changes)).model_dump()
    if not (changed := [name for name in after if after[name] != before[name]]):
        raise ConflictError("The current policy already says this.")
    if after["second_approval_required"] and selectors.officers(authority).count() < 2:
        raise ConflictError(f"{authority} needs two policy officers before it can require a second approval.")
    policy = Policy.objects.create(
        nation=nation,
        number=Policy.objects.filter(nation=nation).latest("number").number + 1,
        document=after,
        authority=authority,
        takes_effect_on=takes_effect_on,
    )
    terms = {"takes_effect_on": takes_effect_on, "approved_by": approved_by and approved_by.identity}
    audit.record(
        Verb.POLICY_PUBLISHED,
        on=authority,
        actor=actor,
        organisation=authority,
        obj=policy,
        before={name: before[name] for name in changed},
        after={name: after[name] for name in changed} | {name: v for name, v in terms.items() if v},
    )
    if takes_effect_on:
        _tell_nation(
            policy, f"{policy} takes effect on {selectors.day_of(policy)}. See what it changes.", actor
        )
    return policy


@transaction.atomic
def withdraw(*, actor: User, policy: Policy, reason: str) -> Policy:
    """Before its day. The policy in force then simply goes on, so this needs no second person."""
    authority = authority_to_withdraw(actor, policy)
    require_text(reason=reason)
    _lock(policy.nation)
    policy = Policy.objects.get(pk=policy.pk)
    if not policy.is_coming:
        state = (
            "is already withdrawn" if policy.is_withdrawn else "has taken effect, so it can only be replaced"
        )
        raise ConflictError(f"This policy {state}.")
    Withdrawal.objects.create(policy=policy, reason=reason)
    audit.record(
        Verb.POLICY_WITHDRAWN,
        on=authority,
        actor=actor,
        organisation=authority,
        obj=policy,
        after={"reason": reason},
    )
    _tell_nation(policy, f"{policy} is withdrawn, and will not take effect.", actor)
    return policy


def authority_to_withdraw(actor: User, policy: Policy) -> Organisation:
    if authority := actor.organisations_where_allowed(Action.SET_POLICY).filter(nation=policy.nation).first():
        return authority
    raise PermissionDenied("Only a policy officer of its nation can withdraw a policy.")


def commence_due() -> None:
    """Carry each policy whose day has come to the stored flags, and tell people. It is safe to repeat."""
    due = Policy.objects.filter(takes_effect_on__lte=timezone.localdate(), withdrawal=None, commencement=None)
    for policy in list(due):
        try:
            with transaction.atomic():
                _lock(policy.nation)
                if due.filter(pk=policy.pk).exists():
                    _commence(policy)
        except Exception:  # One nation must not hold up the rest.
            logger.exception("The commencement of %s failed", policy)


def require_day_ahead(day: date | None) -> None:
    today = timezone.localdate()
    if day and not today < day <= today + LONGEST_NOTICE:
        raise ValidationError(
            {
                "takes_effect_on": "A policy takes effect at once, or on a day from tomorrow to two years ahead."
            }
        )


def _commence(policy: Policy) -> None:
    Commencement.objects.create(policy=policy)
    if authority := policy.authority:
        day = policy.snapshot(["takes_effect_on"])
        audit.record(
            Verb.POLICY_COMMENCED, on=authority, actor=None, organisation=authority, obj=policy, after=day
        )
    _tell_nation(policy, f"{policy} has taken effect.", None)


def _tell_nation(policy: Policy, text: str, actor: User | None) -> None:
    for organisation in Organisation.objects.filter(nation=policy.nation):
        notify_role(organisation, Action.SEE_OWN_WORK, text, policy.get_absolute_url(), but=actor)


def _lock(nation: str) -> None:
    """The first policy's row serves as the nation's lock."""
    Policy.objects.get(nation=nation, number=1).locked()
