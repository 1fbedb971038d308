from datetime import UTC, datetime, timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


def test_checklist_goes_out_to_a_spreadsheet_and_comes_back(sign_in, tmp_path):
    person, file = sign_in("Applicant"), tmp_path / "answers.xlsx"
    person.follow("Swift V2, configuration 1")
    with person.download("Checklists as a spreadsheet").open("rb") as exported:
        book = openpyxl.load_workbook(exported)
    answers = {row[4].value: row[2] for row in book["Checklists"].iter_rows()}

    def upload(link):
        book.save(file)
        person.follow(link)
        person.page.get_by_label("File").set_input_files(file)
        person.press("Preview the changes")

    answers["diac/8.8/lights"].value, answers["diac/1.1/explanation"].value = "Dim", "Audited in March"
    upload("Import answers")
    person.sees(f"{answers['diac/8.8/lights'].coordinate} Answer")
    person.picture("import-errors")

    answers["diac/8.8/lights"].value = "Neither"
    colleague = sign_in("Applicant")
    colleague.follow("Swift V2, configuration 1", "8. ")
    lights = colleague.question("8.8")
    lights.get_by_label("aviation standard").check()
    expect(lights).to_contain_text("Saved at")
    upload("Upload the corrected file")
    person.press("Import the changes")
    person.sees("Answer to question 8.8: Choose which one counts")
    person.picture("import-conflict")
    person.choose({"Answer to question 8.8": "Replace it"})
    person.press("Import the changes")
    person.sees("2 answers are imported")
    person.follow("Timeline")
    person.sees("Imported answers from a spreadsheet")
    person.picture("timeline")


def test_reviewer_takes_a_case_and_comments_on_it(sign_in):
    reviewer = sign_in("Reviewer")
    reviewer.page.goto("/queue/?show=all")
    with reviewer.page.expect_navigation():
        reviewer.page.get_by_role("row", name="Tern X8").get_by_role("link", name="Assign").click()
    reviewer.fill({"Assigned to": "Rui Valente", "Due on": (datetime.now(UTC) + timedelta(9)).date()})
    reviewer.press("Save")
    expect(reviewer.page.get_by_role("row").nth(1)).to_contain_text("Rui Valente")
    reviewer.picture("queue")

    reviewer.follow("Tern X8")
    reviewer.picture("assigned-case")
    reviewer.follow("6. Structural integrity")
    question = reviewer.question("6.1 Operating limits")
    for text, audience in (("Ask the loads desk", "Only Military"), ("Which manual edition?", "Everyone")):
        question.get_by_role("link", name="Comment").click()
        question.get_by_role("button", name="Add comment").click()
        expect(question).to_contain_text("This field is required")
        question.get_by_role("textbox", name="Comment").fill(text)
        question.get_by_label(audience).check()
        reviewer.picture("comment")
        question.get_by_role("button", name="Add comment").click()
        expect(question.get_by_role("link", name="Comment")).to_be_focused()
    reviewer.page.goto("/overview/")
    reviewer.sees("median time to decision")
    reviewer.picture("overview")

    applicant = sign_in("Applicant")
    applicant.follow("News", "commented on question 6.1")
    applicant.sees("Which manual edition?")
    expect(applicant.page.get_by_text("loads desk")).to_have_count(0)
    applicant.page.goto("/search/")
    applicant.fill({"Words to find": "tern"})
    applicant.press("Search")
    applicant.sees("Tern X8, configuration 1")
    applicant.picture("search")
