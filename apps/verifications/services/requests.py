"""A unit asks for a verification, and the manufacturer replies."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action, Kind
from apps.accounts.staffing import require_staffed
from apps.audit import services as audit
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError, require_text
from apps.designs.models import Configuration
from apps.notifications.services import notify_role
from apps.verifications.models import RequestStatus, VerificationRequest
from apps.verifications.services import application


@transaction.atomic
def ask(
    *,
    actor: User,
    unit: Organisation,
    manufacturer: Organisation,
    authority: Organisation,
    aircraft: str,
    need: str,
) -> VerificationRequest:
    actor.require(Action.REQUEST_VERIFICATION, unit)
    for field, organisation, kind in (
        ("manufacturer", manufacturer, Kind.MANUFACTURER),
        ("authority", authority, Kind.NMAA),
    ):
        if organisation.kind != kind:
            raise ValidationError({field: f"Choose an organisation of this kind: {kind.label}."})
    require_staffed(manufacturer, field="manufacturer")
    require_staffed(authority)
    request = VerificationRequest(
        unit=unit, manufacturer=manufacturer, authority=authority, aircraft=aircraft, need=need
    )
    request.full_clean()
    request.save()
    details = request.snapshot(["manufacturer", "authority", "aircraft"])
    audit.record(
        Verb.VERIFICATION_REQUESTED, on=unit, actor=actor, organisation=unit, obj=request, after=details
    )
    notify_role(
        manufacturer,
        Action.APPLY,
        f"{unit} asks you to have {aircraft} verified.",
        reverse("verifications:requests"),
    )
    return request


@transaction.atomic
def accept(*, actor: User, request: VerificationRequest, configuration: Configuration) -> VerificationRequest:
    """Tie the request to the configuration's verification, starting one if none is under way."""
    request = _open(actor, request)
    if configuration.design.organisation != request.manufacturer:
        raise ValidationError({"configuration": f"Choose a design of {request.manufacturer}."})
    request.verification = application.start(actor=actor, configuration=configuration)
    return _reply(actor, request, RequestStatus.ACCEPTED, Verb.REQUEST_ACCEPTED)


@transaction.atomic
def decline(*, actor: User, request: VerificationRequest, reason: str) -> VerificationRequest:
    request = _open(actor, request)
    require_text(reason=reason)
    request.reply = reason
    return _reply(actor, request, RequestStatus.DECLINED, Verb.REQUEST_DECLINED)


def _open(actor: User, request: VerificationRequest) -> VerificationRequest:
    actor.require(Action.APPLY, request.manufacturer)
    request = request.locked()
    if request.status != RequestStatus.OPEN:
        raise ConflictError(f"This request has already been {request.status}.")
    return request


def _reply(
    actor: User, request: VerificationRequest, status: RequestStatus, verb: Verb
) -> VerificationRequest:
    request.status = status
    request.save()
    details = request.snapshot(["reply"])
    audit.record(
        verb, on=request.unit, actor=actor, organisation=request.manufacturer, obj=request, after=details
    )
    text = f"{request.manufacturer} has {status} your request for {request.aircraft}."
    notify_role(request.unit, Action.REQUEST_VERIFICATION, text, reverse("verifications:requests"))
    return request
