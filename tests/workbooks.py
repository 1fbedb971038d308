"""A manufacturer's workbook and zip, filled in from the demo's answers and documents."""

import io
import zipfile

import openpyxl

from apps.demo import documents, samples
from uasrisk.musra.checklists import DESIGN_CHECKLISTS
from uasrisk.musra.examples import best_answer

FACTS = {"propulsion": "electric", "mass_class": "under_25_kg", "has_daa": False}


def renumbered(prefix):
    """Documents that the demo's library does not have yet."""
    return [
        documents.Document(**each.model_dump() | {"number": each.number.replace("KES", prefix)})
        for each in documents.MANUFACTURER
    ]


def rows_of(sheet):
    """Each row's cells by their heading."""
    headings = [cell.value for cell in sheet[3]]
    return [dict(zip(headings, row, strict=True)) for row in sheet.iter_rows(min_row=4)]


def put(row, **values):
    for heading, value in values.items():
        row[heading.replace("_", " ").capitalize()].value = value


def filled(exported, shelf, changes=None, *, at_best=False):
    """Of a small electric aircraft. `changes` are answers by key."""
    book, answers, citations = openpyxl.load_workbook(io.BytesIO(exported)), {}, {}
    for checklist in DESIGN_CHECKLISTS:
        for section in checklist.sections:
            for question in (each for each in section.questions if each.asked(FACTS)):
                key = f"{checklist.key}/{question.number}"
                values = (
                    best_answer(question, FACTS)
                    if at_best
                    else samples.answer_to(checklist.key, question, FACTS)
                )
                citations[key] = documents.citation(shelf, checklist.key, section.key, question.number)
                for item in (each for each in question.items if each.key in values):
                    option = item.option(values[item.key])
                    answers[f"{key}/{item.key}"] = option.label if option else values[item.key]
    answers |= changes or {}
    for row in rows_of(book["Checklists"]):
        if row["Key"].value in answers:
            put(row, answer=answers[row["Key"].value])
    for row in rows_of(book["Evidence"]):
        if cited := citations.pop(row["Key"].value, None):
            put(row, document=cited.document.number, revision=cited.document.revision, pages=cited.pages)
    for row, each in zip(rows_of(book["Documents"]), shelf, strict=False):
        details = {
            "title": each.title,
            "number": each.number,
            "revision": each.revision,
            "date": each.issued_on,
        }
        put(row, file_name=f"{each.title}.pdf", **details)
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def dossier(shelf):
    """Its files' names tell nothing of their numbers, which the workbook gives."""
    return zipped({f"Dossier/{each.title}.pdf": each.content for each in shelf})
