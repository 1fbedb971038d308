from django.core.files.uploadedfile import SimpleUploadedFile

from tests.permissions.rows import *
from tests.worlds.casework import KEY, SHEET

PARTIES = APPLICANT | AUTHORITY
READERS = PARTIES | OVERSEERS
STAFF = anywhere(OWN - ADMIN)
AUTHORITIES = anywhere(AUTHORITY | OVERSEERS)
SECRETS = {
    "Remark within the authority": AUTHORITY,
    "Remark within the manufacturer": APPLICANT,
    "Remark for both sides": READERS,
    "Previewed and never imported": APPLICANT,
}


def searching(words):
    """Each search is checked against every secret of every table."""
    routes = ("casework:search", "api:casework-search")
    return [row for route in routes for row in send("get", route, SIGNED_IN, data={"q": words})]


def reading(name, readers):
    routes = ["casework:timeline", "casework:comments", "api:case-timeline", "api:case-comments"]
    return [row for route in [*routes, "api:case-assignments"] for row in get(route, readers, of(name))]


def sheet(world):
    return {"file": SimpleUploadedFile("answers.csv", SHEET)}


def preview(world):
    return world.preview.pk


def unit(world):
    return world.cast.unit.pk


def comment_by_unit(world):
    prefix = "comment-operational-A_1"
    return {f"{prefix}-text": "Hello", f"{prefix}-audience": str(unit(world))}


ASSIGNMENT = {"assignee": None, "due_on": None, "version": 0}
COMMENT = {"checklist": KEY[0], "question": KEY[1], "text": "Hello"}

ROWS = [
    *send("get", "casework:queue", STAFF, data={"show": "all"}, sees=SIGNED_IN),
    *send("get", "api:casework-queue", STAFF, data={"show": "all"}, sees=SIGNED_IN),
    *get("casework:overview", AUTHORITIES, sees=SIGNED_IN),
    *get("api:casework-overview", AUTHORITIES, sees=SIGNED_IN),
    *searching("fictional"),
    *searching("remark"),
    *reading("in_review", READERS),
    *reading("waiting", UNIT | OVERSEERS),
    *get("casework:timeline", READERS, of("finding_case")),
    *get("casework:timeline", UNIT, of("clearance_assessed")),
    *get("casework:timeline", APPLICANT, of("draft")),
    *form("casework:assign", UNIT, of("waiting", unit), {"version": 0}, OVERSEERS),
    *get("casework:assign", AUTHORITY, of("in_review", lambda world: world.cast.authority.pk), OVERSEERS),
    *send("put", "api:case-assignments", PARTIES, of("in_review"), ASSIGNMENT, OVERSEERS),
    *form("casework:comment", UNIT, of("waiting", "operational", "A.1"), comment_by_unit, OVERSEERS),
    *post("api:case-comments", PARTIES, of("in_review"), COMMENT, OVERSEERS),
    *get("casework:export", UNIT | OVERSEERS, of("waiting")),
    *get("api:case-workbook", APPLICANT, of("draft")),
    *form("casework:import", APPLICANT, of("questioned"), sheet, READERS),
    *post("api:case-imports", APPLICANT, of("questioned"), sheet, READERS, multipart=True),
    *form("casework:preview", APPLICANT, of("draft", preview)),
    *get("api:case-preview", APPLICANT, of("draft", preview)),
    *post("api:case-apply", APPLICANT, of("draft", preview)),
]
