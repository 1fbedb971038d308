from django.core.files.base import ContentFile

from apps.casework import comments
from apps.casework.spreadsheets import services as spreadsheets

KEY = ("diac", "1.1")
SHEET = b"Key,Answer\ndiac/1.1/explanation,Previewed and never imported\n"


def extend(world):
    for role, text, shared in [
        ("reviewer", "Remark within the authority", False),
        ("applicant", "Remark within the manufacturer", False),
        ("reviewer", "Remark for both sides", True),
    ]:
        comments.add(actor=world.cast[role], case=world.in_review, key=KEY, text=text, shared=shared)
    world.preview = spreadsheets.preview(
        actor=world.cast["applicant"], case=world.draft, file=ContentFile(SHEET, "answers.csv")
    )
