from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views.generic import TemplateView

from apps.accounts import assurance, selectors, services
from apps.accounts.forms import InvitationForm, JoinForm, OrganisationForm, RolesForm, TokenForm
from apps.accounts.mixins import SignedIn
from apps.accounts.models import Invitation, Organisation, User
from apps.accounts.roles import Action, Role
from apps.core.views import PagedListView, ServiceFormView


class OrganisationList(SignedIn, PagedListView[Organisation]):
    template_name = "accounts/organisations.html"

    def get_queryset(self) -> QuerySet[Organisation]:
        return selectors.visible_to(self.user)


class CreateOrganisation(SignedIn, ServiceFormView):
    form_class = OrganisationForm
    title = "Add an organisation"
    button = "Add organisation"
    done = "The organisation is added. Now invite its first admin."

    def guard(self) -> None:
        selectors.require_administrator(self.user)

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("kind", "nation")}

    def back_url(self) -> str:
        return reverse("accounts:organisations")

    def perform(self, data: dict[str, Any]) -> Organisation:
        return services.create_organisation(actor=self.user, is_fictional=settings.DEMO, **data)


class OrganisationMixin(SignedIn):
    @cached_property
    def organisation(self) -> Organisation:
        return get_object_or_404(selectors.visible_to(self.user), pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return self.organisation.get_absolute_url()


class OrganisationPage(OrganisationMixin, TemplateView):
    template_name = "accounts/organisation.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        user, organisation = self.user, self.organisation
        administers, may_invite = (
            selectors.administers(user, organisation),
            selectors.may_invite(user, organisation),
        )
        return {
            "organisation": organisation,
            "administers": administers,
            "may_invite": may_invite,
            "may_rename": selectors.may_rename(user, organisation),
            "members": selectors.members(user, organisation) if administers else [],
            "invitations": selectors.open_invitations(user, organisation) if may_invite else [],
        }


class Invite(OrganisationMixin, ServiceFormView):
    form_class = InvitationForm
    lead = "You get a link to pass on to them: Skycase does not send it. It works once, for 14 days."
    button = "Make the link"

    def guard(self) -> None:
        selectors.require_may_invite(self.user, self.organisation)
        self.title = f"Invite someone to {self.organisation}"
        self.initial = {
            "roles": [Role.ADMIN] if self.user.is_administrator else self.request.GET.getlist("role")
        }

    def get_form_kwargs(self) -> dict[str, Any]:
        own = {"organisation": self.organisation, "admin_only": self.user.is_administrator}
        return super().get_form_kwargs() | own

    def perform(self, data: dict[str, Any]) -> HttpResponse:
        invitation, secret = services.invite(actor=self.user, organisation=self.organisation, **data)
        link = self.request.build_absolute_uri(reverse("accounts:join", args=[secret]))
        context = {"title": f"Send this link to {invitation.email}", "secret": link, "back": self.back_url()}
        return render(self.request, "accounts/secret.html", context)


class RevokeInvitation(OrganisationMixin, ServiceFormView):
    title = "Revoke this invitation?"
    button = "Revoke"
    done = "The invitation is revoked."

    def guard(self) -> None:
        invitations = selectors.open_invitations(self.user, self.organisation)
        self.invitation = get_object_or_404(invitations, pk=self.kwargs["invitation"])
        self.lead = f"The link sent to {self.invitation.email} will stop working."

    def perform(self, data: dict[str, Any]) -> Organisation:
        services.revoke_invitation(actor=self.user, invitation=self.invitation)
        return self.organisation


class AdminForm(OrganisationMixin, ServiceFormView):
    def guard(self) -> None:
        self.user.require(Action.ADMINISTER, self.organisation)


class MemberForm(AdminForm):
    def guard(self) -> None:
        super().guard()
        self.member = get_object_or_404(selectors.people_in(self.organisation), pk=self.kwargs["member"])


class ChangeRoles(MemberForm):
    form_class = RolesForm
    done = "The roles are saved."

    def guard(self) -> None:
        super().guard()
        self.title = f"Roles of {self.member}"

    def get_form_kwargs(self) -> dict[str, Any]:
        roles = self.member.memberships.filter(organisation=self.organisation).values_list("role", flat=True)
        return super().get_form_kwargs() | {
            "organisation": self.organisation,
            "initial": {"roles": list(roles)},
        }

    def perform(self, data: dict[str, Any]) -> Organisation | str:
        services.set_roles(actor=self.user, organisation=self.organisation, member=self.member, **data)
        return self.organisation if data["roles"] or self.member != self.user else "accounts:account"


@method_decorator(login_not_required, name="dispatch")
class Join(ServiceFormView):
    template_name = "accounts/join.html"
    button = "Join"
    invitation: Invitation

    def guard(self) -> None:
        self.invitation = get_object_or_404(selectors.invitation_with(self.kwargs["secret"]))
        self.title = f"Join {self.invitation.organisation}"
        self.lead = f"{self.invitation.email} is invited as: {self.invitation.role_names}."

    def get_form_class(self) -> type[forms.Form]:
        return forms.Form if self.request.user.is_authenticated else JoinForm

    def perform(self, data: dict[str, Any]) -> str:
        signed_in = self.request.user if isinstance(self.request.user, User) else None
        user = services.accept_invitation(secret=self.kwargs["secret"], user=signed_in, **data)
        if not signed_in:
            login(self.request, user)
        return "dashboard:home"


class Account(SignedIn, TemplateView):
    template_name = "accounts/account.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        memberships = self.user.memberships.select_related("organisation").order_by(
            "organisation__name", "role"
        )
        return {
            "memberships": memberships,
            "tokens": selectors.live_tokens(self.user),
            "sessions": selectors.live_sessions(self.user),
            "has_second_factor": assurance.has_second_factor(self.user),
        }


class AccountForm(SignedIn, ServiceFormView):
    def back_url(self) -> str:
        return reverse("accounts:account")


class EndOtherSessions(AccountForm):
    title = "Sign out everywhere else?"
    lead = "Every other browser must sign in again. If you do not know one of them, change your password too."
    button = "Sign out the others"
    done = "You are signed in here alone."

    def perform(self, data: dict[str, Any]) -> str:
        services.end_other_sessions(actor=self.user, current=self.request.session.session_key)
        return self.back_url()


class CreateToken(AccountForm):
    form_class = TokenForm
    title = "Make an API token"
    lead = "A program that holds the token acts in your name, and never beyond your roles."
    button = "Make token"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"is_signer": assurance.is_signer(self.user)}

    def perform(self, data: dict[str, Any]) -> HttpResponse:
        token, secret = services.create_token(actor=self.user, **data)
        context = {"title": f"Your token for {token}", "secret": secret, "back": self.back_url()}
        return render(self.request, "accounts/secret.html", context)


class RevokeToken(AccountForm):
    title = "Revoke this token?"
    button = "Revoke"
    done = "The token is revoked."

    def guard(self) -> None:
        self.token = get_object_or_404(selectors.live_tokens(self.user), pk=self.kwargs["pk"])
        self.lead = f"Whatever uses “{self.token}” loses its access at once."

    def perform(self, data: dict[str, Any]) -> str:
        services.revoke_token(actor=self.user, token=self.token)
        return self.back_url()
