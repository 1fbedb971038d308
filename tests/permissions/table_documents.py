from apps.checklists import services as checklists
from apps.evidence import library
from apps.evidence.services import cite
from tests.pdfs import pdf_file
from tests.permissions.rows import *
from tests.world import fresh

KEEPERS = APPLICANT | PLANNER | REVIEWER | {"range_safety_officer"}
CITED_TO = APPLICANT | AUTHORITY | OVERSEERS
SECRETS = {
    "figures that were cited": CITED_TO,
    "figures kept at home": APPLICANT,
    "Withheld memorandum": APPLICANT,
}
SOUGHT = {"q": "windtunnel"}
DETAILS = {"title": "Report", "number": "WT-01", "label": "A", "version": 0}


def files(world):
    return {"organisation": world.cast.manufacturer.pk, "files": pdf_file("New.pdf", "New")}


def revision(world):
    return {"file": pdf_file("New.pdf", "New"), "label": "C"}


def outdated(world):
    """A citation in a draft, of a revision that is no longer current."""
    who = {"actor": world.cast["applicant"], "case": fresh(world.draft)}
    evidence = cite(revision=world.report, **who)
    [attachment] = checklists.attach(evidence=evidence, keys=[("diac", "1.1")], **who)
    if not world.report.document.revisions.filter(label="C").exists():
        library.revise(actor=who["actor"], document=fresh(world.report.document), **revision(world))
    return {"attachment": attachment.pk, "pages": "p. 1"}


def file_of(name, *more):
    return of("citing", lambda world: getattr(world, name).pk, *more)


def uploading(route):
    return post(route, APPLICANT, None, files, SIGNED_IN, multipart=True, invalid_for=anywhere(KEEPERS))


ROWS = [
    *get("documents:list", SIGNED_IN),
    *get("api:document-list", SIGNED_IN),
    *get("documents:upload", anywhere(KEEPERS), None, SIGNED_IN),
    *uploading("documents:upload"),
    *uploading("api:document-upload"),
    *form("documents:details", anywhere(KEEPERS), None, None, SIGNED_IN),
    *(
        row
        for route in (
            "documents:download",
            "api:document-detail",
            "api:document-file",
            "api:document-citations",
        )
        for row in get(route, APPLICANT, of("report"))
    ),
    *send("get", "documents:detail", APPLICANT, of("report"), SOUGHT),
    *send("get", "api:document-pages", APPLICANT, of("report"), SOUGHT),
    *get("documents:picture", APPLICANT, of("report", 1)),
    *get("api:document-picture", APPLICANT, of("report", 1)),
    *form("documents:correct", APPLICANT, of("report"), DETAILS),
    *send("patch", "api:document-detail", APPLICANT, of("report"), DETAILS),
    *form("documents:revise", APPLICANT, of("report"), revision),
    *post("api:document-revise", APPLICANT, of("report"), revision, multipart=True),
    *both("documents:retire", "api:document-retire", APPLICANT, of("report")),
    *form("documents:restore", APPLICANT, of("report")),
    *form("documents:citations", APPLICANT, of("report")),
    *post("api:document-citations", APPLICANT, of("report"), outdated),
    *(
        row
        for name, readers in [("cited_report", CITED_TO), ("uncited_memo", APPLICANT)]
        for row in [
            *send("get", "verifications:read", readers, file_of(name), SOUGHT),
            *send("get", "api:verification-evidence-pages", readers, file_of(name), SOUGHT),
            *get("verifications:picture", readers, file_of(name, 1)),
            *get("api:verification-evidence-picture", readers, file_of(name, 1)),
        ]
    ),
    *get("verifications:evidence", CITED_TO, of("citing")),
    *send("get", "casework:search", SIGNED_IN, data=SOUGHT),
    *send("get", "api:casework-search", SIGNED_IN, data=SOUGHT),
    *send("get", "casework:search", SIGNED_IN, data={"q": "withheld"}),
]
