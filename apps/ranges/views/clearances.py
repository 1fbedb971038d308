from io import BytesIO
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.views import View
from django.views.generic import TemplateView

from apps.accounts.mixins import SignedIn
from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.cases.moves import open_moves
from apps.cases.selectors import job_to_show
from apps.cases.views import CaseMixin, MoveView
from apps.core.downloads import download
from apps.core.forms import ReasonForm
from apps.core.views import FilteredListView, ServiceFormView
from apps.decisions.forms import RefusalForm
from apps.decisions.selectors import current_assessment, decision_on, latest_assessment
from apps.decisions.views import RulingView
from apps.missions import selectors as missions
from apps.ranges import engine, forms, report, selectors
from apps.ranges.filters import ClearanceFilter
from apps.ranges.models import Clearance
from apps.ranges.services import export, preparation, ruling, simulation
from apps.ranges.topics import TOPICS, SortieDescription
from apps.ranges.workflow import UNDECIDED, Status, Workflow
from uasrisk.ranges.sortie import Sortie


def checklist_panel(clearance: Clearance) -> str:
    return render_to_string("ranges/panel.html", {"case": clearance})


def kml_download(user: User, clearance: Clearance) -> FileResponse:
    content = BytesIO(export.as_kml(actor=user, clearance=clearance))
    return download(content, f"{clearance.reference}.kml", "application/vnd.google-earth.kml+xml")


def _next_topic(clearance: Clearance) -> str:
    undescribed = (
        clearance.url("describe", topic.key)
        for topic in SortieDescription(clearance).undescribed(on_a_page=True)
    )
    return next(undescribed, clearance.get_absolute_url())


class ClearanceList(SignedIn, FilteredListView):
    template_name = "ranges/clearances.html"
    filterset_class = ClearanceFilter

    def visible(self) -> QuerySet[Clearance]:
        return selectors.visible_to(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(may_manage=self.user.may_somewhere(Action.MANAGE_RANGES))


class Start(SignedIn, ServiceFormView):
    form_class = forms.StartForm
    title = "Prepare a range clearance"
    lead = "A clearance covers one sortie of a mission, on one of your unit's ranges."
    button = "Start"

    def guard(self) -> None:
        self.user.require_somewhere(Action.MANAGE_RANGES)

    def back_url(self) -> str:
        return reverse("ranges:clearances")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.user, "initial": self.request.GET.dict()}

    def perform(self, data: dict[str, Any]) -> str:
        """Sent twice, as after going back, it leads to the draft that it has just made."""
        mission, area = data["mission"], data["range"]
        untouched = mission.clearances.filter(
            range=area, status=Status.DRAFT, revision=0, replaces=None
        ).first()
        return _next_topic(untouched or preparation.start(actor=self.user, mission=mission, area=area))


class ClearanceMixin(CaseMixin[Clearance]):
    visible_to = staticmethod(selectors.visible_to)


class ClearancePage(ClearanceMixin, TemplateView):
    template_name = "ranges/detail.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        case, is_undecided = self.case, self.case.status in UNDECIDED
        return super().get_context_data(
            **report.for_page(case, current_assessment(case)),
            can=open_moves(Workflow, case, self.user),
            may_renew=not is_undecided and self.user.may(Action.MANAGE_RANGES, case.organisation),
            bar=" ".join(selectors.obstacles(case)) if is_undecided else "",
            stale_because=selectors.stale_because(case),
            review_reasons=selectors.review_reasons(case),
            replacement=selectors.visible_to(self.user).filter(replaces=case).first(),
            is_own=self.user.may(Action.SEE_MISSIONS, case.organisation),
            sees_mission=missions.visible_to(self.user).filter(pk=case.mission_id).exists(),
            decision=decision_on(case),
            job=job_to_show(self.user, case),
        )


class DownloadKml(ClearanceMixin, View):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return kml_download(self.user, self.case)


class Renew(ClearanceMixin, ServiceFormView):
    title = "Review this clearance"
    lead = (
        "This starts a new clearance with the same description, on the range and design as they are today. "
        "Every check is made again. Once signed, it supersedes this one."
    )
    button = "Start the review"

    def guard(self) -> None:
        self.user.require(Action.MANAGE_RANGES, self.case.organisation)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return ServiceFormView.get_context_data(self, case=self.case, **kwargs)

    def perform(self, data: dict[str, Any]) -> Clearance:
        return preparation.renew(actor=self.user, clearance=self.case)


class ClearanceMove(ClearanceMixin, MoveView[Clearance]):
    """A form whose fields are the arguments of one service. Afterwards it returns to the clearance."""

    service: Any

    def perform(self, data: dict[str, Any]) -> Clearance | str:
        type(self).service(actor=self.user, clearance=self.case, **data)
        return self.case


class Describe(ClearanceMove):
    template_name = "ranges/form.html"
    move, form_class = Workflow.EDIT, forms.SortieTopicForm
    button = "Save and continue"

    def guard(self) -> None:
        super().guard()
        by_key = {topic.key: topic for topic in TOPICS}
        if self.kwargs["topic"] not in by_key:
            raise Http404
        self.topic = by_key[self.kwargs["topic"]]
        self.title, self.lead = self.topic.title, self.topic.lead

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"topic": self.topic, "description": SortieDescription(self.case)}

    def perform(self, data: dict[str, Any]) -> str:
        return _next_topic(preparation.describe(actor=self.user, clearance=self.case, on_a_page=True, **data))


class Assess(ClearanceMove):
    move = Workflow.REQUEST_ASSESSMENT
    title = "Assess the sortie"
    button = "Assess"

    def perform(self, data: dict[str, Any]) -> Clearance:
        preparation.request_assessment(actor=self.user, clearance=self.case, on_a_page=True)
        return self.case


class Simulate(ClearanceMove):
    move, service, form_class = Workflow.SIMULATE, simulation.request_simulation, forms.SimulationForm
    title = "Simulate failures in flight"
    lead = (
        "A Monte Carlo run shows where impacts gather, and which ground that would free. The sortie's figures are "
        "worst cases, and each spread says how far below them a failure may be. The verdict does not change."
    )
    button = "Run the simulation"

    def get_form_kwargs(self) -> dict[str, Any]:
        assessment = latest_assessment(self.case)
        sortie = Sortie.parse(assessment.inputs[engine.DANGER_AREA]) if assessment else None
        return super().get_form_kwargs() | {"sortie": sortie}


class Submit(ClearanceMove):
    move, service = Workflow.SUBMIT, preparation.submit
    title = "Submit to the range safety officer?"
    lead = (
        "The clearance is then locked, unless it is sent back. An officer who did not work on it must sign."
    )
    button = "Submit"
    done = "The clearance is with the range safety officer."


class Clear(ClearanceMove, RulingView[Clearance]):
    move, service, form_class = Workflow.CLEAR, ruling.clear, forms.ClearForm
    title = "Clear the sortie"
    lead = "The clearance is signed in your name with the unit's key, and cannot be changed afterwards."
    button = "Clear and sign"

    def get_initial(self) -> dict[str, Any]:
        return super().get_initial() | {"review_on": ruling.usual_review_date(self.case)}


class Refuse(ClearanceMove, RulingView[Clearance]):
    move, service, form_class = Workflow.REFUSE, ruling.refuse, RefusalForm
    title = "Refuse the sortie"
    lead = "This ends the clearance. To have it changed instead, send it back."
    button = "Refuse and sign"


class SendBack(ClearanceMove):
    move, service, form_class = Workflow.SEND_BACK, ruling.send_back, ReasonForm
    title = "Send back to those who prepared it"
    button = "Send back"


class Withdraw(ClearanceMove):
    move, service, form_class = Workflow.WITHDRAW, preparation.withdraw, ReasonForm
    title = "Withdraw the clearance?"
    lead = "The sortie must then not be flown. Tell everyone who holds a copy of the signed file."
    button = "Withdraw"
