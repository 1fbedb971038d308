"""The pages that correct a name, and that set what decisions say of an organisation and its people."""

from typing import Any

from django.contrib import messages

from apps.accounts import letterhead, names, selectors
from apps.accounts.forms import CrestForm, DetailsForm, NameForm, PostForm
from apps.accounts.models import Organisation
from apps.accounts.views import AccountForm, AdminForm, MemberForm, OrganisationMixin
from apps.core.views import ServiceFormView

_EARLIER_NAMES_STAY = "Signed decisions and the audit trail keep the name that they were made under."


class ChangeDetails(AdminForm):
    form_class = DetailsForm
    lead = "Decisions that are signed from now on carry these details."
    done = "The details are saved."

    def guard(self) -> None:
        super().guard()
        self.title = f"Details of {self.organisation}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": self.organisation}

    def perform(self, data: dict[str, Any]) -> Organisation:
        return letterhead.set_details(actor=self.user, organisation=self.organisation, **data)


class UploadCrest(AdminForm):
    form_class = CrestForm
    title = "Upload a crest"
    lead = "It heads the decisions that are signed from now on."
    button = "Upload"
    done = "The crest is saved."

    def perform(self, data: dict[str, Any]) -> Organisation:
        letterhead.set_crest(actor=self.user, organisation=self.organisation, **data)
        return self.organisation


class RemoveCrest(AdminForm):
    title = "Remove the crest?"
    lead = "Decisions that are already signed keep it."
    button = "Remove"
    done = "The crest is removed."

    def perform(self, data: dict[str, Any]) -> Organisation:
        letterhead.set_crest(actor=self.user, organisation=self.organisation, file=None)
        return self.organisation


class RenameOrganisation(OrganisationMixin, ServiceFormView):
    form_class = NameForm
    title = "Correct the organisation's name"
    lead = f"{_EARLIER_NAMES_STAY} The code in case references stays as it is."
    done = "The name is saved."

    def guard(self) -> None:
        selectors.require_may_rename(self.user, self.organisation)
        self.initial = {"name": self.organisation.name}

    def perform(self, data: dict[str, Any]) -> Organisation:
        renamed = names.rename_organisation(actor=self.user, organisation=self.organisation, **data)
        if renamed.signs_decisions and renamed.name != self.organisation.name:
            messages.info(self.request, "The signing certificate keeps its name until the key is replaced.")
        return renamed


class ChangePost(MemberForm):
    form_class = PostForm
    done = "The post is saved."

    def guard(self) -> None:
        super().guard()
        self.title, self.initial = f"Post of {self.member}", {"post": self.member.post_in(self.organisation)}

    def perform(self, data: dict[str, Any]) -> Organisation:
        letterhead.set_post(actor=self.user, organisation=self.organisation, member=self.member, **data)
        return self.organisation


class RenameMember(MemberForm):
    form_class = NameForm
    lead = _EARLIER_NAMES_STAY
    done = "The name is saved."

    def guard(self) -> None:
        super().guard()
        selectors.require_may_rename_person(self.user, self.member)
        self.title, self.initial = f"Correct the name of {self.member}", {"name": self.member.name}

    def perform(self, data: dict[str, Any]) -> Organisation:
        names.rename_person(actor=self.user, person=self.member, **data)
        return self.organisation


class RenameSelf(AccountForm):
    form_class = NameForm
    title = "Correct your name"
    lead = _EARLIER_NAMES_STAY
    done = "Your name is saved."

    def get_initial(self) -> dict[str, Any]:
        return {"name": self.user.name}

    def perform(self, data: dict[str, Any]) -> str:
        names.rename_person(actor=self.user, person=self.user, **data)
        return self.back_url()
