from django.core.files.base import ContentFile

from apps.core.storage import open_stored
from apps.demo.stories import assessment_of
from apps.evidence.services import upload
from apps.missions.services import command
from tests.world import fresh


def authorise(world):
    mission = world.waiting
    return command.authorise(
        actor=world.cast["commander"], mission=mission, assessment=assessment_of(mission).pk
    )


def signed_file(case):
    with open_stored(fresh(case).decision.file) as file:
        return file.read()


def send(world, content):
    return upload(actor=world.cast["applicant"], case=world.draft, file=ContentFile(content, "report.txt"))


def logged(caplog, message):
    return [record.fields for record in caplog.records if record.getMessage() == message]
