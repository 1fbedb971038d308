"""What has been verified or planned once is used again."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.workflow.installation import skycase

pytestmark = pytest.mark.slow


def submit(applicant):
    applicant.follow("Check and submit")
    applicant.fill({"Airworthiness authority": "Military"})
    applicant.page.locator("[name=defining_documents]").first.check()
    applicant.page.get_by_label("I declare").check()
    applicant.press("Submit for verification")
    return applicant.page.url


def recommend_and_approve(reviewer, approver, case):
    reviewer.page.goto(case)
    reviewer.follow("Recommend")
    reviewer.choose({"Recommendation": "Approve"})
    reviewer.fill({"Reason": "Sound evidence."})
    reviewer.press("Send to an approver")
    reviewer.sees("Assessed")
    approver.page.goto(case)
    approver.follow("Approve")
    approver.press("Approve and sign")
    approver.sees("Approved until")


def test_component_is_verified_once_and_answers_for_an_aircraft(sign_in):
    applicant, reviewer, approver = sign_in("Applicant"), sign_in("Reviewer"), sign_in("Approver")
    applicant.follow("Designs", "Register a design")
    applicant.fill({"Name": "Cutter 2", "Type of aircraft": "Fixed wing", "Propulsion": "Electric"})
    applicant.choose({"What is it?": "termination", "detect-and-avoid": "No"})
    applicant.fill({"take-off mass": "40", "dimension": "4", "Cruise speed": "30", "Maximum speed": "50"})
    applicant.picture("component-register")
    applicant.press("Register")
    applicant.press("Start the verification")
    applicant.picture("component-draft")
    applicant.page.locator(".tasks a").first.click()
    applicant.answer_section({"level": "3"})
    applicant.picture("component-questions")
    applicant.follow("Back to the task list")
    applicant.support_every_answer()
    case = submit(applicant)

    reviewer.page.goto(case)
    reviewer.press("Start review")
    reviewer.page.locator(".tasks a").first.click()
    reviewer.accept_remaining()
    reviewer.accept_claim("C.3 Recognised standard", "The standard assures three orders.")
    recommend_and_approve(reviewer, approver, case)
    approver.picture("component-approved")
    approver.download("Download the signed PDF", keep_as="component.pdf")

    applicant.follow("Components")
    applicant.sees("Cutter 2")
    applicant.picture("components")
    applicant.follow("Verifications", "Swift V2", "Use a verified component")
    applicant.fill({"Component": "Cutter 2"})
    applicant.press("Use this component")
    applicant.picture("component-fitted")
    applicant.follow("Containment")
    expect(applicant.question("C.3 Recognised standard")).to_contain_text("Cutter 2")
    applicant.picture("component-answers")


def test_reviewer_of_a_changed_configuration_sees_only_the_change_and_a_renewal_supersedes_it(sign_in):
    applicant, reviewer, approver = sign_in("Applicant"), sign_in("Reviewer"), sign_in("Approver")
    applicant.follow("Designs", "Heron LR", "Add a configuration")
    applicant.fill({"Maximum speed": "33"})
    applicant.press("Add")
    applicant.press("Start the verification")
    applicant.follow("8. Systems")
    lights = applicant.question("8.8")
    lights.get_by_role("radio", checked=False).first.click()
    expect(lights).to_contain_text("Saved")
    applicant.follow("Back to the task list")
    case = submit(applicant)

    reviewer.page.goto(case)
    reviewer.press("Start review")
    reviewer.sees("The aircraft has changed")
    reviewer.picture("changed")
    reviewer.follow("8.8")
    reviewer.picture("changed-review")
    reviewer.press("Accept claim")
    reviewer.sees("Recommend a decision")
    recommend_and_approve(reviewer, approver, case)

    applicant.page.goto(case)
    applicant.press("Renew")
    applicant.picture("renewal-draft")
    renewal = submit(applicant)
    reviewer.page.goto(renewal)
    reviewer.press("Start review")
    reviewer.picture("renewal-review")
    recommend_and_approve(reviewer, approver, renewal)
    approver.page.goto(case)
    approver.sees("Signed notice")  # Only the authority's page follows the signing job.
    applicant.page.goto(case)
    expect(applicant.page.get_by_role("heading", level=1)).to_contain_text("Superseded")
    applicant.picture("superseded")
    applicant.download("Signed notice", keep_as="notice.pdf")


def test_mission_starts_from_a_scenario_and_another_from_that_mission(sign_in):
    approver, planner = sign_in("Approver"), sign_in("Planner")
    approver.follow("Data sheets", "Heron LR, configuration 1", "Publish a scenario")
    approver.fill({"Name": "Moorland search", "overflown": "9000", "adjacent area": "300"})
    approver.fill({"How it is flown": "Beyond", "Airspace flown in": "TEC 8", "next to it": "TEC 4"})
    approver.press("Publish")
    approver.sees("There is a problem")
    approver.picture("scenario-refused")
    approver.fill({"overflown": "35"})
    approver.press("Publish")

    day = datetime.now(UTC).date() + timedelta(days=3)
    planner.follow("Data sheets", "Heron LR, configuration 1")
    planner.picture("scenarios")
    planner.follow("Moorland search")
    planner.picture("scenario-start")
    planner.fill({"Name": "Lost walker", "Location": "High moor", "First day": day, "Last day": day})
    planner.fill({"Time zone": "UTC"})
    planner.press("Save and continue")
    planner.picture("scenario-mission")
    planner.follow("Missions", "Lost walker")
    expect(planner.page.locator("dd", has_text="35").first).to_be_visible()

    planner.follow("Missions", "Pipeline patrol", "Plan another like it")
    planner.picture("like-start")
    planner.fill({"Name": "Second pipeline", "First day": day, "Last day": day})
    planner.choose({"the same place": "No"})
    planner.press("Save and continue")
    planner.sees("Name the new place")
    planner.fill({"Location": "Eastern pipeline"})
    planner.press("Save and continue")
    expect(planner.page.get_by_label("Top of the operational volume").first).to_have_value("120")
    planner.fill({"from the control station": "4000"})
    planner.choose({"at night": "No"})
    planner.press("Save and continue")
    planner.picture("like-mission")
    expect(planner.page.get_by_label("Population density").first).to_have_value("")


def test_authority_imports_a_bundle_and_recognises_the_verification(sign_in):
    home, host = sign_in("Approver"), sign_in("Host approver")
    home.follow("Data sheets", "Heron LR, configuration 1")
    home.page.goto(home.page.url.replace("/data-sheets/", "/verifications/"))
    home.fill({"Evidence to include": "No"})
    home.press("Make")
    bundle = home.download("Download the bundle")
    home.follow("Organisations", "Military Airworthiness")
    certificates = home.download("Download certificates")

    host.follow("Imports", "Trust an authority")
    host.fill({"Name of the authority": "Arcadian airworthiness"})
    host.page.get_by_label("Its certificates").set_input_files(certificates)
    host.press("Trust these certificates")
    host.picture("imports")
    host.follow("Import a verification")
    for file, reply in ((certificates, "There is a problem"), (bundle, "Under your policy")):
        host.page.get_by_label("Case bundle").set_input_files(file)
        host.press("Check and import")
        host.sees(reply)
    host.picture("import")
    host.follow("Recognise")
    host.fill({"Further conditions": "Not north of the fjord."})
    host.press("Recognise and sign")
    host.sees("Recognised as")
    host.follow("-DV-")
    host.sees("Not north of the fjord.")
    host.picture("recognised")
    decision = host.download("Download the signed PDF", keep_as="recognition.pdf")
    host.follow("Organisations", "Northern Air Safety")
    assert skycase("verify", decision, "--trust", host.download("Download certificates")).returncode == 0
