from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse

from apps.verifications.forms import ScenarioForm
from apps.verifications.services import scenarios
from apps.verifications.views.base import VerificationMove
from apps.verifications.workflow import Workflow


class ScenarioMove(VerificationMove):
    move = Workflow.RELEASE

    def back_url(self) -> str:
        return reverse("verifications:data-sheet", args=[self.case.pk])


class Publish(ScenarioMove):
    form_class = ScenarioForm
    title = "Publish a standard scenario"
    lead = (
        "Units with the data sheet can start missions from it. It must pass without shelter or mitigations."
    )
    button = "Publish"
    done = "The scenario is published."

    def perform(self, data: dict[str, Any]) -> str:
        scenarios.publish(actor=self.user, verification=self.case, **data)
        return self.back_url()


class Withdraw(ScenarioMove):
    title = "Withdraw this scenario?"
    lead = "Missions that were started from it are not affected."
    button = "Withdraw"

    def guard(self) -> None:
        super().guard()
        self.scenario = get_object_or_404(self.case.scenarios, pk=self.kwargs["scenario"], withdrawn_at=None)

    def perform(self, data: dict[str, Any]) -> str:
        scenarios.withdraw(actor=self.user, scenario=self.scenario)
        return self.back_url()
