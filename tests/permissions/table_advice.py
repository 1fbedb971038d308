from apps.demo.stories import assessment_of
from tests.permissions.rows import *

SECRETS = {"Failing plan": UNIT}
WAY = "density"


def page_data(world):
    return {"assessment": assessment_of(world.failing).pk, WAY: "on", "density_source": "Census"}


def api_data(world):
    words = {"density_source": "Census"}
    return {"assessment": assessment_of(world.failing).pk, "option": WAY, "confirmed": [WAY], "words": words}


def request(world):
    cast = world.cast
    parties = {"unit": cast.unit.pk, "manufacturer": cast.manufacturer.pk, "authority": cast.authority.pk}
    return parties | {"aircraft": "Heron", "need": "A parachute"}


ROWS = [
    *(
        row
        for route in ("advice:mission", "api:mission-advice", "api:mission-fleet")
        for row in get(route, UNIT, of("failing")) + get(route, UNIT, of("waiting"), OVERSEERS)
    ),
    *form("advice:apply", PLANNER, of("failing", WAY), page_data, UNIT),
    *post("api:mission-apply-advice", PLANNER, of("failing"), api_data, UNIT),
    *form("advice:ask", PLANNER | COMMANDER, of("failing"), request, UNIT),
    *(
        row
        for route in ("advice:design", "advice:gains", "api:verification-advice")
        for row in get(route, APPLICANT, of("draft"))
        + get(route, APPLICANT, of("in_review"), AUTHORITY | OVERSEERS)
    ),
]
