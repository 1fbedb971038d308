from apps.checklists.services import attach
from apps.evidence import library, reading, services
from apps.verifications.services import application
from tests.pdfs import pdf_file

KEY = ("diac", "7.3")


def extend(world):
    """A submitted case that cites revision A of a report, and holds another file that it does not cite."""
    applicant, case = world.cast["applicant"], world.stories.verification("Design with a report", "answered")

    def added(name, *pages):
        file = pdf_file(name, *pages)
        revision = reading.ensure_read(
            library.add(actor=applicant, organisation=case.organisation, file=file)
        )
        reading.draw(revision, [1])
        return revision, services.cite(actor=applicant, case=case, revision=revision)

    world.report, world.cited_report = added(
        "WT-01 Tunnel report rev A.pdf", "Windtunnel figures that were cited"
    )
    world.memo, world.uncited_memo = added("Withheld memorandum.pdf", "Windtunnel figures kept at home")
    attach(actor=applicant, case=case, evidence=world.cited_report, keys=[KEY], pages="p. 1")
    world.citing = application.submit(actor=applicant, verification=case, authority=world.cast.authority)
