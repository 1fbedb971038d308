from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views import View
from django.views.generic import TemplateView

from apps.accounts.mixins import SignedIn
from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.bundles import selectors
from apps.bundles.forms import ImportForm, RecognitionForm, TrustForm
from apps.bundles.models import Import
from apps.bundles.original import Original
from apps.bundles.proposal import Proposal
from apps.bundles.services import imports, recognition, trust
from apps.bundles.views.base import ActingView, ImportView
from apps.cases.selectors import jobs_visible_to
from apps.core.downloads import download
from apps.core.views import PagedListView, ServiceFormView
from apps.jobs.models import JobStatus


def import_download(user: User, imported: Import) -> FileResponse:
    content = imports.open_for_download(actor=user, imported=imported)
    return download(content, "imported-bundle.zip", "application/zip")


class ImportList(SignedIn, PagedListView[Import]):
    template_name = "bundles/imports.html"

    def get_queryset(self) -> QuerySet[Import]:
        if not self.user.may_somewhere(Action.OVERSEE):
            self.user.require_somewhere(Action.SEE_SUBMISSIONS)
        return selectors.imports_visible_to(self.user).defer("findings")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            trusted=selectors.trusted_visible_to(self.user),
            may_import=self.user.may_somewhere(Action.SEE_SUBMISSIONS),
            approves_for=list(self.user.organisations_where_allowed(Action.APPROVE)),
        )


class ImportBundle(ImportView):
    form_class = ImportForm
    back_to = "bundles:imports"
    title = "Import a verification"
    lead = "Its signatures, audit chain and scores are checked now. Nothing is recognised until an approver signs."
    button = "Check and import"
    imported = "The bundle is genuine, and has been imported."

    def take_in(self, data: dict[str, Any]) -> Import:
        return imports.import_bundle(actor=self.user, **data)


class Trust(ActingView):
    form_class = TrustForm
    back_to = "bundles:imports"
    title = "Trust another airworthiness authority"
    lead = "Your authority can then import the verifications that these keys signed."
    button = "Trust these certificates"
    done = "The authority is trusted. Compare the fingerprints below with those that it publishes."

    def perform(self, data: dict[str, Any]) -> str:
        trust.add(actor=self.user, **data)
        return self.back_url()


class WithdrawTrust(SignedIn, ServiceFormView):
    lead = "Its bundles will be refused. What you have recognised stays valid until you suspend or revoke it."
    button = "Stop trusting it"
    done = "The authority is no longer trusted."

    def guard(self) -> None:
        self.trusted = get_object_or_404(selectors.trusted_visible_to(self.user), pk=self.kwargs["pk"])
        self.user.require(Action.APPROVE, self.trusted.organisation)
        self.title = f"Stop trusting {self.trusted}"

    def back_url(self) -> str:
        return reverse("bundles:imports")

    def perform(self, data: dict[str, Any]) -> str:
        trust.withdraw(actor=self.user, trusted=self.trusted)
        return self.back_url()


class ImportMixin(SignedIn):
    @cached_property
    def imported(self) -> Import:
        return get_object_or_404(selectors.imports_visible_to(self.user), pk=self.kwargs["pk"])


class ImportPage(ImportMixin, TemplateView):
    template_name = "bundles/import.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        job = jobs_visible_to(self.user).filter(subject_id=self.imported.pk).first()
        original = Original(self.imported)
        return {
            "imported": self.imported,
            "proposal": Proposal.of(self.imported),
            "original": original,
            "notices": [notice for notices in original.notices.values() for notice in notices],
            "job": job if job and job.status != JobStatus.DONE else None,
            "may_recognise": self.user.may(Action.APPROVE, self.imported.organisation),
        }


class DownloadImport(ImportMixin, View):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return import_download(self.user, self.imported)


class Recognise(ImportMixin, ServiceFormView):
    form_class = RecognitionForm
    title = "Recognise the verification"
    lead = "The decision is signed in your name with the authority's key, and cannot be changed afterwards."
    button = "Recognise and sign"

    def guard(self) -> None:
        self.user.require(Action.APPROVE, self.imported.organisation)
        self.extra_context = {"case": self.imported}

    def back_url(self) -> str:
        return self.imported.get_absolute_url()

    def get_initial(self) -> dict[str, Any]:
        """The link from the import's page names the policy that was on that page."""
        proposal = Proposal.of(self.imported)
        return {
            "policy": self.request.GET.get("policy") or proposal.policy.pk,
            "valid_until": proposal.latest_expiry,
        }

    def perform(self, data: dict[str, Any]) -> Import:
        recognition.recognise(actor=self.user, imported=self.imported, **data)
        return self.imported
