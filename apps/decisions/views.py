from io import BytesIO
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.decorators import method_decorator
from django.views import View

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.accounts.views import OrganisationMixin
from apps.cases.models import Case
from apps.cases.views import C, CaseMixin, MoveView
from apps.core.downloads import download
from apps.core.views import ServiceFormView
from apps.decisions import keys, selectors, services, standing
from apps.decisions.forms import KeyForm
from apps.decisions.models import Decision, Outcome


def decision_download(user: User, case: Case) -> FileResponse:
    decision = get_object_or_404(Decision, case=case)
    content = services.open_for_download(actor=user, case=case, decision=decision)
    return download(content, decision.filename, "application/pdf")


def certificates_download(organisation: Organisation) -> FileResponse:
    if not organisation.signs_decisions:
        raise Http404
    content = BytesIO(keys.certificates_pem(organisation))
    return download(content, f"{organisation.code}.pem", "application/x-pem-file")


class RulingView(MoveView[C]):
    """The form on which a signer rules on the case's current assessment."""

    template_name = "decisions/ruling.html"
    done = "The decision is on its way to be signed."

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if selectors.current_assessment(self.case) is None:
            messages.warning(request, "There is no current assessment to decide on.")
            return redirect(self.case)
        if self.move.target != Outcome.REFUSED and (reasons := standing.obstacles(self.case)):
            messages.warning(request, " ".join(reasons))
            return redirect(self.case)
        return super().get(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        """The link from the case's page names the assessment that was on that page."""
        current = selectors.current_assessment(self.case)
        return {"assessment": self.request.GET.get("assessment") or (current and current.pk)}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**{"assessment": selectors.current_assessment(self.case)} | kwargs)


class DownloadDecision(CaseMixin[Case], View):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return decision_download(self.user, self.case)


@method_decorator(login_not_required, name="dispatch")
class Status(View):
    """Where a decision's QR code leads. Its id cannot be guessed, and the page says nothing else about it."""

    def get(self, request: HttpRequest, pk: str) -> HttpResponse:
        status = selectors.present_status(get_object_or_404(Decision, pk=pk))
        return render(request, "decisions/status.html", {"status": status})


class DownloadCertificates(OrganisationMixin, View):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return certificates_download(self.organisation)


class ImportKey(OrganisationMixin, ServiceFormView):
    form_class = KeyForm
    title = "Sign with your own key"
    lead = "New decisions will carry this key's signature. Earlier ones stay valid under the key that signed them."
    button = "Use this key"
    done = "The key is installed."

    def guard(self) -> None:
        self.user.require(Action.ADMINISTER, self.organisation)

    def perform(self, data: dict[str, Any]) -> Organisation:
        keys.import_key(actor=self.user, organisation=self.organisation, **data)
        return self.organisation


class RotateKey(OrganisationMixin, ServiceFormView):
    title = "Generate a new signing key?"
    lead = (
        "New decisions will carry the new key's signature, so their readers need the certificates again. "
        "Earlier decisions stay valid under the key that signed them."
    )
    button = "Generate the key"
    done = "The new key is in use. Send the certificates to those who check your decisions."

    def guard(self) -> None:
        self.user.require(Action.ADMINISTER, self.organisation)

    def perform(self, data: dict[str, Any]) -> Organisation:
        keys.rotate_key(actor=self.user, organisation=self.organisation)
        return self.organisation
