"""A mission goes abroad, and then loses the verification that it relies on."""

from tests.workflow.installation import skycase


def test_host_authorises_a_foreign_mission_and_a_suspension_ends_it(sign_in):
    planner, host_reviewer, host_approver = (
        sign_in("Planner"),
        sign_in("Host reviewer"),
        sign_in("Host approver"),
    )
    send_abroad(planner)
    question_and_assess(host_reviewer, planner)

    host_approver.follow("Your work", "Bridge survey", "Authorise")
    host_approver.press("Authorise and sign")
    host_approver.sees("Authorised until")
    host_approver.picture("cross-border")
    decision = host_approver.download("Download the signed PDF")
    host_approver.follow("Organisations", "Northern Air Safety")
    assert (
        skycase("verify", decision, "--trust", host_approver.download("Download certificates")).returncode
        == 0
    )

    suspend(sign_in("Approver"))
    planner.follow("News", "Do not fly")
    planner.sees("since invalidated")
    planner.picture("invalidated")
    host_approver.follow("News", "is invalidated")
    host_approver.sees("since invalidated")


def send_abroad(planner):
    planner.follow("Missions", "Bridge survey", "Send to a host nation")
    planner.fill({"Authority of the host": "Northern"})
    planner.press("Prepare the copy")
    case = planner.page.url
    planner.follow("Send to the host")
    planner.press("Send")
    planner.sees("The host needs evidence")
    planner.page.goto(case)
    planner.support_every_answer()
    planner.follow("Send to the host")
    planner.press("Send")
    planner.sees("The case is with the host")


def question_and_assess(reviewer, planner):
    reviewer.follow("Your work", "Bridge survey", "Ask the unit")
    reviewer.fill({"Your question": "Who is the pilot in command?"})
    reviewer.press("Send question")
    planner.follow("Your work", "Bridge survey", "Answer the host")
    planner.fill({"Your answer": "Lt Novak."})
    planner.press("Send answer")
    reviewer.page.reload()
    reviewer.sees("Lt Novak.")
    reviewer.follow("Assess")
    reviewer.choose({"recognise": "Yes"})
    reviewer.fill({"Reason": "We recognise this authority."})
    reviewer.press("Assess")
    reviewer.sees("Verdict: acceptable")


def suspend(approver):
    approver.follow("Verifications", "Plover S", "Suspend")
    approver.fill({"Reasons": "A wing spar cracked in service."})
    approver.press("Suspend")
    approver.sees("Signed notice")
    approver.picture("suspended")
