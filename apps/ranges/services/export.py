from django.db import transaction
from django.http import Http404

from apps.accounts.models import User
from apps.audit import services as audit
from apps.decisions.selectors import current_assessment
from apps.ranges import report, selectors
from apps.ranges.models import Clearance
from apps.ranges.verbs import RangeVerb
from apps.ranges.workflow import Status
from uasrisk.geo.export import layers_to_kml


@transaction.atomic
def as_kml(*, actor: User, clearance: Clearance) -> bytes:
    """The file travels without its page, so its name says whether the sortie is cleared."""
    if (assessment := current_assessment(clearance)) is None:
        raise Http404
    state = "cleared" if clearance.status == Status.CLEARED else "NOT CLEARED"
    state = "FLAGGED FOR REVIEW" if selectors.review_reasons(clearance) else state
    name = f"{clearance.reference} ({state}): {clearance.basis['range']['name']}"
    reader = clearance.capacity_of(actor)
    audit.record(RangeVerb.CLEARANCE_EXPORTED, on=clearance, actor=actor, organisation=reader, obj=assessment)
    return layers_to_kml(
        report.danger_layers(assessment, selectors.simulation_of(clearance, assessment)), name
    )
