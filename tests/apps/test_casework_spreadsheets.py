import csv
import io
from datetime import date

import openpyxl
import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.accounts.models import Membership, User
from apps.casework.spreadsheets import services
from apps.casework.spreadsheets.plan import Plan
from apps.checklists import selectors as checklists
from apps.checklists.services import save_answer
from apps.core.errors import ConflictError
from apps.missions.services import planning
from apps.verifications.services import components
from tests.world import fresh

ANSWER, HINT, KEY, STAMP = 2, 3, 4, 5
RATE, KNOWN, WHY = "diac/7.2/rate", "diac/7.2/known", "diac/7.2/explanation"
LIGHTS = "diac/8.8/lights"


class Book:
    """An exported workbook in the hands of its user."""

    def __init__(self, actor, case):
        self.actor, self.case = actor, fresh(case)
        exported = services.export(actor=actor, case=self.case).getvalue()
        self.book = openpyxl.load_workbook(io.BytesIO(exported))
        self.sheet = self.book["Checklists"]
        self.rows = {row[KEY].value: row for row in self.sheet.iter_rows(min_row=4) if row[KEY].value}

    def fill(self, answers):
        for key, value in answers.items():
            self.rows[key][ANSWER].value = value
        return self

    def xlsx(self):
        self.book.save(content := io.BytesIO())
        return content.getvalue()

    def csv(self, delimiter=",", encoding="utf-8"):
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(self.sheet.values)
        return text.getvalue().encode(encoding)

    def preview(self, content=None, case=None):
        file = ContentFile(content or self.xlsx(), "answers")
        self.last = services.preview(actor=self.actor, case=case or self.case, file=file)
        return Plan.model_validate(self.last.plan)

    def apply(self, case=None, **choices):
        return services.apply(actor=self.actor, case=case or self.case, preview=self.last, **choices)


@pytest.fixture
def book(world):
    return Book(world.cast["applicant"], world.draft)


@pytest.fixture
def colleague(cast):
    person = User.objects.create(name="Bo Second", email="bo@demo.example")
    Membership.objects.create(user=person, organisation=cast.manufacturer, role="applicant")
    return person


def answer(case, number, checklist="diac"):
    return checklists.entry(fresh(case), checklist, number).answer


def save(actor, case, number, values, note=""):
    version = answer(case, number).version
    save_answer(actor=actor, case=case, key=("diac", number), values=values, note=note, version=version)


def test_untouched_export_changes_nothing_in_any_format(book, world):
    for each in (book, *(Book(world.cast["planner"], c) for c in (world.planned, world.clearance_assessed))):
        for content in (each.xlsx(), each.csv(), each.csv(";", "utf-16"), each.csv("\t", "utf-8-sig")):
            assert each.preview(content) == Plan()


def test_workbook_offers_choices_and_explains_branches(book):
    def check_on(key):
        [found] = [
            c for c in book.sheet.data_validations.dataValidation if book.rows[key][ANSWER].coordinate in c
        ]
        return found

    [choices] = book.book["Choices"][check_on(KNOWN).formula1.removeprefix("Choices!")]
    assert [cell.value for cell in choices] == ["Yes", "No"]
    assert check_on(RATE).type == "decimal"
    assert book.rows[RATE][HINT].value.startswith(f"Only if row {book.rows[KNOWN][0].row} is “Yes”.")
    assert (book.rows[KNOWN][ANSWER].value, book.rows[RATE][ANSWER].value) == ("Yes", 4e-4)


@pytest.mark.parametrize("note", ["=1+1", "+SUM(A1)", "@A1", "#N/A", "bell\x07 and\r\nline"])
def test_users_text_is_never_a_formula_and_survives_the_round_trip(world, note):
    save(world.cast["applicant"], world.draft, "8.8", {"lights": "none"}, note)
    book = Book(world.cast["applicant"], world.draft)
    assert {cell.data_type for row in book.sheet.iter_rows() for cell in row} == {"s", "n"}
    assert book.rows["diac/8.8/explanation"][ANSWER].value == note.replace("\x07", "").replace("\r", "")
    assert book.preview() == Plan()


def test_preview_saves_nothing_and_applying_saves_it_once(book):
    plan = book.fill({RATE: "0,0002", WHY: "Bench test", LIGHTS: " neither "}).preview()
    assert [(d.before, d.after) for d in plan.changes[0].differences][1] == ("", "Bench test")
    assert answer(book.case, "7.2").values["rate"] == 4e-4
    assert book.apply() == 2
    assert (answer(book.case, "7.2").values, answer(book.case, "7.2").note) == (
        {"known": True, "rate": 2e-4, "hours": 12_500},
        "Bench test",
    )
    assert answer(book.case, "8.8").values == {"lights": "none"}
    with pytest.raises(ConflictError, match="imported already"):
        book.apply()


def test_closing_a_branch_or_emptying_a_cell_shows_what_is_removed(book):
    plan = book.fill({KNOWN: "no", LIGHTS: None}).preview()
    assert [[d.after for d in change.differences] for change in plan.changes] == [["No", "", ""], [""]]


@pytest.mark.parametrize(
    ("answers", "key", "message"),
    [
        ({KNOWN: "Perhaps"}, KNOWN, "“Perhaps” is not one of the choices: Yes; No."),
        ({RATE: -1}, RATE, "Enter a number"),
        ({RATE: "few"}, RATE, "“few” is not a number"),
        ({RATE: "1,200"}, RATE, "could be thousands or a fraction"),
        ({RATE: date(2026, 1, 2)}, RATE, "made a date"),
        ({WHY: "#REF!"}, WHY, "A formula here gives #REF!"),
        ({WHY: "x" * 4001}, WHY, "up to 4000 characters"),
    ],
)
def test_error_names_its_cell_and_stops_the_whole_file(book, answers, key, message):
    [error] = book.fill(answers | {LIGHTS: "Neither"}).preview().errors
    assert (error.cell, error.column, error.key) == (book.rows[key][ANSWER].coordinate, "Answer", key)
    assert message in error.message
    with pytest.raises(ValidationError, match="nothing is imported"):
        book.apply()
    assert answer(book.case, "8.8").values == {"lights": "adequate"}


@pytest.mark.parametrize("rate", [0.001, "-", -1])
def test_answer_in_a_closed_branch_is_skipped_with_a_note(book, rate):
    plan = book.fill({KNOWN: "No", RATE: rate}).preview()
    assert (plan.errors, [(each.key, "skipped" in each.message) for each in plan.left_out]) == (
        [],
        [(RATE, True)],
    )
    book.apply()
    assert answer(book.case, "7.2").values == {"known": False}


def test_answer_about_fuel_is_skipped_for_an_electric_aircraft(book):
    plan = book.preview(b"Key,Answer\ndiac/7.5.2/filter,Yes")
    assert (plan.errors, plan.changes, [each.message for each in plan.left_out]) == (
        [],
        [],
        ["The case is not asked this."],
    )


def test_text_in_an_unknown_code_page_is_refused_not_guessed(book):
    [error] = book.preview(f"Key,Answer\n{WHY},Łódź\n{LIGHTS},none".encode("cp1250")).errors
    assert (error.row, "CSV UTF-8" in error.message) == (2, True)


def test_faults_of_keys_and_stamps_are_errors(book):
    lines = [
        "Key,Answer,Stamp",
        f"{KNOWN},yes",
        f"{KNOWN},no",
        "diac/99/x,yes",
        ",yes",
        f"{LIGHTS},none,oops",
    ]
    errors = book.preview("\n".join(lines).encode()).errors
    assert [(error.row, error.column) for error in errors] == [
        (3, "Key"),
        (4, "Key"),
        (5, "Key"),
        (6, "Stamp"),
    ]


def test_answer_changed_since_the_export_is_a_conflict_that_must_be_settled(book, colleague):
    save(colleague, book.case, "7.2", {"known": True, "rate": 3e-4})
    save(colleague, book.case, "8.8", {"lights": "standard"})
    plan = book.fill({RATE: 1e-4, LIGHTS: "Neither"}).preview()
    assert [change.conflict.startswith("Bo Second changed") for change in plan.changes] == [True, True]
    with pytest.raises(ConflictError, match=r"diac/8\.8"):
        book.apply(replace=["diac/7.2"])
    assert book.apply(replace=["diac/7.2"], keep=["diac/8.8"]) == 1
    assert answer(book.case, "7.2").values["rate"] == 1e-4
    assert answer(book.case, "8.8").values == {"lights": "standard"}


def test_old_cell_that_was_not_edited_leaves_the_newer_answer_and_says_so(book, colleague):
    save(colleague, book.case, "8.8", {"lights": "standard"})
    plan = book.preview()
    assert (plan.changes, [remark.key for remark in plan.left_out]) == ([], [LIGHTS])


def test_answer_changed_since_the_preview_stops_the_whole_import(book, colleague):
    book.fill({RATE: 1e-4, LIGHTS: "Neither"}).preview()
    save(colleague, book.case, "7.2", {"known": False})
    with pytest.raises(ConflictError, match=r"after the preview.*7\.2"):
        book.apply()
    assert answer(book.case, "8.8").values == {"lights": "adequate"}


def test_file_without_stamps_cannot_replace_an_answer_unasked(book):
    [change] = book.preview(f"key;answer\n{LIGHTS};none\n{RATE};\n".encode()).changes
    assert (change.number, bool(change.conflict)) == ("8.8", True)


def test_another_cases_workbook_fills_an_empty_case(world):
    book, new = Book(world.cast["planner"], world.planned), world.stories.mission(world.approved, "described")
    for _ in range(2):  # The first round's mitigations, with evidence, settle what the second is asked.
        plan = book.preview(case=new)
        assert plan.errors == plan.conflicts == []
        book.apply(case=new)
        world.stories.support_musra_claims(new, world.cast["planner"])
    assert checklists.answers(fresh(new)) == checklists.answers(book.case)


def test_question_that_stops_being_asked_after_the_preview_is_a_conflict(world):
    planner, mission = world.cast["planner"], fresh(world.planned)
    book = Book(planner, mission)
    book.fill({"operational/A.1/explanation": "New"}).preview()
    planning.describe(actor=planner, mission=mission, version=mission.version, method="sora")
    with pytest.raises(ConflictError, match=r"A\.1"):
        book.apply()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"name,age\nAda,36\n", "No row of headings"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"Key,Answer\n,yes\n", "Key column is empty"),
        (b"x" * 5_000_001, "larger than the limit of 5 MB"),
    ],
    ids=["other table", "broken", "no keys", "large"],
)
def test_unreadable_file_is_refused_beside_its_field(world, pages, content, message):
    url = reverse("casework:import", args=[world.draft.pk])
    reply = pages(world.cast["applicant"]).post(url, {"file": SimpleUploadedFile("a.csv", content)})
    assert reply.status_code == 400
    assert message in reply.context["form"].errors["file"][0]


def test_api_previews_and_applies(world, api):
    client, file = (
        api(world.cast["applicant"]),
        SimpleUploadedFile("a.csv", f"Key,Answer\n{LIGHTS},none".encode()),
    )
    preview = client.post(
        reverse("api:case-imports", args=[world.draft.pk]), {"file": file}, "multipart"
    ).json()
    assert preview["plan"]["changes"][0]["differences"][0]["after"] == "Neither"
    url = reverse("api:case-apply", args=[world.draft.pk, preview["id"]])
    assert client.post(url, {}).status_code == 409
    assert client.post(url, {"replace": ["diac/8.8"], "keep": ["diac/8.8"]}).status_code == 400
    assert client.post(url, {"replace": ["diac/8.8"]}).json() == {"imported": 1}


def test_answer_that_a_component_supplies_cannot_be_changed(world):
    applicant, key = world.cast["applicant"], "declarations/A.3.2/speed_mps"
    book = Book(
        applicant, components.fit(actor=applicant, verification=world.draft, component=world.parachute)
    )
    assert book.rows[key][HINT].value.startswith("Leave this as it is")
    [error] = book.fill({key: 1}).preview().errors
    assert "comes from the verified component" in error.message
