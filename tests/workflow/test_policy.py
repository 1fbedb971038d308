from playwright.sync_api import expect

P_KILL = "Highest probability of a death"
CELL = "Failed area: Remote crew; domain 4"
TABLET = {"width": 820, "height": 1100}


def draft(officer, title, p_kill, factor):
    officer.page.goto("/policy-drafts/")
    officer.follow("Draft a policy")
    officer.fill({"What it is for": title})
    officer.press("Start the draft")
    officer.follow("Targets")
    officer.fill({P_KILL: p_kill})
    officer.press("Save the draft")
    officer.follow("Correction factors for a mission")
    officer.fill({CELL: factor})
    officer.press("Save the draft")


def check(officer):
    officer.press("Check the live cases")
    officer.sees("missions would change verdict")


def publish(officer):
    officer.page.get_by_role("link", name="Publish", exact=True).click()
    officer.press("Publish the policy")
    officer.sees("The policy is published.")


def test_officer_sees_what_a_stricter_target_does_and_publishes_it(sign_in):
    officer = sign_in("Policy officer")
    draft(officer, "Stricter target", "1e-8", "1.2")
    officer.sees("Column 4: Ensure this value is less than or equal to 1")
    officer.picture("policy-matrix")
    officer.fill({CELL: "0,2"})
    officer.press("Save the draft")
    expect(officer.page.get_by_role("row", name=CELL)).to_contain_text("0.2")

    check(officer)
    officer.picture("policy-impact")
    expect(officer.page.get_by_role("row", name="Mission, ").first).to_contain_text("Loses")
    publish(officer)
    officer.sees("1 × 10⁻⁸ per flight hour")

    # The other tests share this installation, so the old values come back.
    draft(officer, "Back to MUSRA's target", "1e-6", "0.1")
    check(officer)
    publish(officer)


def test_advice_is_applied_with_one_click_and_the_mission_passes(sign_in):
    planner = sign_in("Planner")
    planner.page.set_viewport_size(TABLET)
    planner.follow("Missions", "Harbour inspection")
    planner.press("Assess")
    planner.sees("What would make it pass")
    planner.picture("advice-panel")
    planner.follow("Every way, and other designs")
    planner.sees("Use a parachute that slows the impact")
    way = planner.page.get_by_role("form", name="Way 1")
    way.get_by_text("What this records").click()
    for source in way.get_by_role("textbox").all():
        source.fill("Harbour census")
    planner.picture("advice")
    planner.press("Apply way 1")
    planner.sees("Verdict: acceptable")
