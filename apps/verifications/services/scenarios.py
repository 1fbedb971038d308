"""Standard scenarios (MUSRA 2.3.3): conditions that the authority has found a design fit for."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError
from apps.verifications.data_sheet import DataSheet
from apps.verifications.models import Scenario, Verification
from apps.verifications.workflow import Workflow
from uasrisk.calculators import CALCULATORS
from uasrisk.display import show

_FIELDS_BY_REQUIREMENT = {
    "dis": ("density_per_km2", "tec"),
    "cs": ("adjacent_density_per_km2", "adjacent_tec"),
}


@transaction.atomic
def publish(*, actor: User, verification: Verification, **fields: Any) -> Scenario:
    verification = Workflow.RELEASE.begin(verification, actor)
    if verification.is_component:
        raise ConflictError("A component flies no missions.")
    scenario = Scenario(verification=verification)
    scenario.assign(fields, Scenario.FIELDS)
    scenario.full_clean()
    _require_acceptable(scenario)
    scenario.save()
    Workflow.RELEASE.finish(
        verification, actor, Verb.SCENARIO_PUBLISHED, obj=scenario, after=scenario.snapshot(fields)
    )
    return scenario


@transaction.atomic
def withdraw(*, actor: User, scenario: Scenario) -> None:
    verification = Workflow.RELEASE.begin(scenario.verification, actor)
    scenario.withdrawn_at = timezone.now()
    scenario.save()
    Workflow.RELEASE.finish(verification, actor, Verb.SCENARIO_WITHDRAWN, obj=scenario)


def _require_acceptable(scenario: Scenario) -> None:
    """For a unit that passes its own checklists, with no shelter and no mitigation."""
    design = DataSheet.of(scenario.verification)
    result = CALCULATORS["musra-mission"](
        {
            "aircraft": design.aircraft,
            "dis": design.dis,
            "cs": design.cs,
            "tec": scenario.tec,
            "ground": {"density_per_km2": scenario.density_per_km2},
            "adjacent": {"density_per_km2": scenario.adjacent_density_per_km2, "tec": scenario.adjacent_tec},
            "policy": scenario.verification.policy.document["musra"],
        }
    )
    errors = {}
    for unmet in (requirement for requirement in result["requirements"] if not requirement["met"]):
        density, airspace = _FIELDS_BY_REQUIREMENT[unmet["key"]]
        field = airspace if "airspace" in unmet["explanation"] else density
        achieved, needed = show(unmet["achieved"], "down"), show(unmet["required"], "up")
        errors[field] = f"The design's {unmet['title']} is {achieved}, and this needs {needed}."
    if result["verdict"] != "acceptable":
        raise ValidationError(errors or result["out_of_scope_reasons"])
