"""Correcting a name. What was signed or recorded under the earlier one keeps it."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from apps.accounts import lookalikes, selectors, services
from apps.accounts.models import Membership, Organisation, User
from apps.accounts.signals import organisation_renamed
from apps.accounts.verbs import AccountVerb
from apps.audit import services as audit
from apps.core import text


@transaction.atomic
def rename_organisation(*, actor: User, organisation: Organisation, name: str) -> Organisation:
    """The administrator, who vouches for every organisation, may give one a name that is like another's."""
    organisation = organisation.locked()
    selectors.require_may_rename(actor, organisation)
    before, name = organisation.name, _tidy(name)
    if name == before:
        return organisation
    others = Organisation.objects.exclude(pk=organisation.pk)
    if others.filter(name=name).exists() or (not actor.is_administrator and _imitates(name, before, others)):
        advice = "" if actor.is_administrator else " Choose another, or ask the installation's administrator."
        raise ValidationError({"name": f"This name is taken, or could be mistaken for one that is.{advice}"})
    _replace(organisation, name)
    audit.record(
        AccountVerb.ORGANISATION_RENAMED,
        on=organisation,
        actor=actor,
        organisation=organisation,
        before={"name": before},
        after={"name": name},
    )
    organisation_renamed.send(Organisation, organisation=organisation)
    return organisation


@transaction.atomic
def rename_person(*, actor: User, person: User, name: str) -> User:
    person = person.locked()
    selectors.require_may_rename_person(actor, person)
    before, name = person.name, _tidy(name)
    if name == before:
        return person
    if set(name) & set("<>@"):  # An audit event gives the address after the name.
        raise ValidationError({"name": "Leave out <, > and @, which make a name look like an email address."})
    beside = Membership.objects.filter(organisation__in=person.memberships.values("organisation"))
    colleagues = User.objects.filter(pk__in=beside.values("user")).exclude(pk=person.pk)
    if _imitates(name, before, colleagues):
        raise ValidationError(
            {"name": "This could be mistaken for a colleague's name. Add a middle name or an initial."}
        )
    _replace(person, name)
    services.record_for_person(
        AccountVerb.PERSON_RENAMED, actor, person, before={"name": before}, after={"name": name}
    )
    return person


def _tidy(name: str) -> str:
    name = " ".join(text.clean(name).split())
    if not any(letter.isalnum() for letter in name):
        raise ValidationError({"name": "Enter a name, with letters or digits."})
    if word := lookalikes.mixed_word(name):
        raise ValidationError({"name": f"“{word}” mixes the letters of two alphabets. Type it again in one."})
    return name


def _imitates(name: str, own: str, others: QuerySet[Organisation] | QuerySet[User]) -> bool:
    """Former names count, because decisions still bear them. Namesakes may each mend their own spelling."""
    borne: Iterable[tuple[str, str | None]] = others.values_list("name", "former_names__name")
    alike = [each for names in borne for each in names if each and lookalikes.resembles(name, each)]
    return bool(alike) and (name in alike or not lookalikes.resembles(name, own))


def _replace(bearer: Organisation | User, name: str) -> None:
    before, bearer.name = bearer.name, name
    bearer.clean_fields(exclude=[field.name for field in bearer._meta.fields if field.name != "name"])
    bearer.save(update_fields=["name"])
    bearer.former_names.create(name=before)
