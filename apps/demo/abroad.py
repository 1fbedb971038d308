"""A fictional mission sent to another fictional nation, at any stage."""

from collections.abc import Callable
from typing import Any

from apps.accounts.roles import Role
from apps.crossborder.models import Referral
from apps.crossborder.services import host, unit
from apps.demo.cast import Cast
from apps.demo.stories import Stories, assessment_of, play
from apps.missions.models import Mission

RECOGNITION: dict[str, Any] = {
    "recognised": True,
    "reason": "Fictional. Our two authorities recognise each other's findings.",
}


def referral(stories: Stories, mission: Mission, hosts: Cast, until: str) -> Referral:
    """`until` is `prepared`, `supported`, `sent`, `assessed` or `authorised`."""
    planner = stories.cast[Role.PLANNER]
    case = unit.prepare(actor=planner, mission=mission, authority=hosts.authority)
    stages: dict[str, Callable[[], object]] = {
        "prepared": lambda: None,
        "supported": lambda: stories.answer(case, planner),
        "sent": lambda: unit.send(actor=planner, referral=case),
        "assessed": lambda: stories.finish(
            host.rule_on_recognition(actor=hosts[Role.REVIEWER], referral=case, **RECOGNITION)
        ),
        "authorised": lambda: stories.finish(
            host.authorise(actor=hosts[Role.APPROVER], referral=case, assessment=assessment_of(case).pk)
        ),
    }
    play(stages, until, case)
    return case
