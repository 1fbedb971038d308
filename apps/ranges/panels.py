"""What ranges add to a mission's pages."""

from django.http import HttpRequest
from django.template.loader import render_to_string

from apps.accounts.models import User
from apps.cases.models import Case
from apps.cases.panels import panel
from apps.core.limits import PAGE_SIZE
from apps.missions.models import Mission
from apps.ranges import selectors
from apps.ranges.mission_sources import RequiredClearance
from apps.ranges.plan import Plan
from apps.ranges.workflow import MISSION_OVER


@panel("main", order=10)
@panel("signing", order=10)
def clearances(request: HttpRequest, case: Case) -> str:
    if not (isinstance(case, Mission) and isinstance(request.user, User)):
        return ""
    need, is_over = RequiredClearance(case), case.status in MISSION_OVER
    context = {
        "rows": selectors.visible_to(request.user).filter(mission=case)[:PAGE_SIZE],
        "lacks_clearance": not is_over and need.is_on_a_range() and not need.is_met(),
        "carries_goods": bool(Plan.of(case).other_goods),
    }
    return render_to_string("ranges/mission_clearances.html", context)


@panel("aside", order=10)
def offer_a_clearance(request: HttpRequest, case: Case) -> str:
    if not (isinstance(case, Mission) and isinstance(request.user, User)):
        return ""
    may_start = selectors.missions_to_clear(request.user).filter(pk=case.pk).exists()
    return render_to_string("ranges/offer.html", {"mission": case}) if may_start else ""
