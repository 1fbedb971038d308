"""What a decision says of those who issue and hold it: address, legal basis, crest and the signer's post."""

import hashlib
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.db.models import Model

from apps.accounts import crests
from apps.accounts.models import Crest, Membership, Organisation, User
from apps.accounts.roles import Action
from apps.accounts.verbs import AccountVerb
from apps.audit import services as audit
from apps.core.errors import ConflictError

DETAILS = ["address", "legal_basis"]


@transaction.atomic
def set_details(*, actor: User, organisation: Organisation, **details: str) -> Organisation:
    """Any of `DETAILS`. The others stay as they are."""
    organisation = _held_for(actor, organisation)
    before = organisation.snapshot(DETAILS)
    organisation.assign({name: "\n".join(text.splitlines()) for name, text in details.items()}, DETAILS)
    for name in details:
        _check_length(organisation, name)
    organisation.save(update_fields=details)
    _record(AccountVerb.DETAILS_CHANGED, actor, organisation, before, organisation.snapshot(DETAILS))
    return organisation


@transaction.atomic
def set_crest(*, actor: User, organisation: Organisation, file: "File[Any] | None") -> None:
    """With no file, the organisation has no crest."""
    actor.require(Action.ADMINISTER, organisation)
    png = b"" if file is None else crests.as_png(file)
    organisation = _held_for(actor, organisation)
    before = _digest(organisation.crest)
    if png:
        Crest.objects.update_or_create(organisation=organisation, defaults={"png": png})
    else:
        Crest.objects.filter(organisation=organisation).delete()
    _record(AccountVerb.CREST_CHANGED, actor, organisation, before, _digest(png))


@transaction.atomic
def set_post(*, actor: User, organisation: Organisation, member: User, post: str) -> None:
    organisation = _held_for(actor, organisation)
    before, post = member.post_in(organisation), " ".join(post.split())
    _check_length(Membership(post=post), "post")
    if not organisation.memberships.filter(user=member).update(post=post):
        raise ConflictError(f"{member} is not a member. Invite them first.")
    _record(AccountVerb.POST_CHANGED, actor, organisation, {"post": before}, {"post": post}, member)


def _held_for(actor: User, organisation: Organisation) -> Organisation:
    organisation = organisation.locked()
    actor.require(Action.ADMINISTER, organisation)
    return organisation


def _check_length(record: Model, name: str) -> None:
    """A text field's limit is otherwise known to forms alone."""
    limit = getattr(record._meta.get_field(name), "max_length", 0)
    if len(getattr(record, name)) > limit:
        raise ValidationError({name: f"Use at most {limit:,} characters."})


def _digest(png: bytes) -> dict[str, str]:
    return {"sha256": hashlib.sha256(png).hexdigest() if png else ""}


def _record(
    verb: AccountVerb,
    actor: User,
    organisation: Organisation,
    before: dict[str, Any],
    after: dict[str, Any],
    member: User | None = None,
) -> None:
    """What changed, if anything did."""
    if changed := [name for name in after if after[name] != before[name]]:
        audit.record(
            verb,
            on=organisation,
            actor=actor,
            organisation=organisation,
            obj=member,
            before={name: before[name] for name in changed},
            after={name: after[name] for name in changed},
        )
