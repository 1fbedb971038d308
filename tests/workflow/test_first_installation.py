"""A newcomer's first hour, outside the demo: `setup`, `up`, the first sign-ins, and what was still missing."""

import re
from io import BytesIO

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from tests.services.programs import free_port
from tests.totp import code_for
from tests.workflow.browser import browsing
from tests.workflow.installation import running, skycase
from tests.workflow.person import Person

pytestmark = pytest.mark.slow

PASSWORD = "kettle marsh violin ninety"
ANSWERS = [
    ("boss", "Enter a valid email address"),
    ("Boss@example.org", ""),
    ("The Boss", ""),
    ("Air Ofice", ""),
    ("a o", "Use 2 to 12 capital letters"),
    ("ao", ""),
    ("ministry", "Give one of manufacturer"),
    ("NMAA", ""),
    ("Portugall", "Did you mean Portugal (PT)?"),
    ("Portugal", ""),
    ("boss@example.org", "The administrator joins no organisation"),
    ("ana@example.org", ""),
    ("Air Ofice", "You have given another organisation this name"),
    ("", ""),
]
"""Each with what `setup` says to it, if it is wrong."""


def with_a_security_key(person):
    devtools = person.page.context.new_cdp_session(person.page)
    devtools.send("WebAuthn.enable")
    devtools.send("WebAuthn.addVirtualAuthenticator", {"options": {"protocol": "ctap2", "transport": "usb"}})
    return person


def give_password(person, email, password, address="/"):
    person.page.goto(address)
    person.fill({"Email": email, "Password": password})
    person.press("Sign in")


def join(person, link, name):
    person.page.goto(link)
    person.picture("first-join")
    person.fill({"Full name": name, "Password": PASSWORD})
    person.press("Join")
    return person


def invite(person, step, email):
    person.follow("Your work", step)
    person.fill({"Email address": email})
    person.picture("first-invite")
    person.press("Make the link")
    person.picture("first-link")
    return person.page.locator(".secret").inner_text()


def look(person, name):
    person.picture(name)
    assert Axe().run(person.page).response["violations"] == []


def test_from_an_empty_home_to_an_authority_that_can_take_a_case(tmp_path):
    port = free_port()
    typed = "".join(f"{answer}\n" for answer, _ in ANSWERS)
    setup = skycase("setup", "--port", str(port), home=tmp_path, input=typed)
    assert setup.returncode == 0, setup.stderr
    assert [said for _, said in ANSWERS if said not in setup.stdout] == []
    password, link = (line.split()[-1] for line in setup.stdout.splitlines()[-2:])

    with running("up", tmp_path, port=None) as up, browsing(up.address) as new_page:
        assert up.address == f"http://localhost:{port}"
        boss = Person(new_page())
        give_password(boss, "boss@example.org", password)
        boss.picture("first-password")
        boss.fill({"Current": password, "New Password": PASSWORD, "again": PASSWORD})
        boss.press("Change password")
        boss.picture("first-factor")
        boss.follow("Set up an app")
        boss.fill({"code": code_for(boss.page.locator(".secret").inner_text())})
        boss.press("Use this app")
        boss.follow("Go to your work")
        boss.sees("ana@example.org is invited")
        look(boss, "first-administrator")

        ana = join(with_a_security_key(Person(new_page())), link, "Ana Reis")
        ana.follow("Add a key")
        ana.picture("first-key")
        ana.press("Add")
        ana.picture("first-key-added")
        ana.press("Sign out")
        give_password(ana, "ana@example.org", PASSWORD)
        ana.picture("first-key-sign-in")
        ana.press("Use a security key")
        ana.sees("No competent authority for Portugal")
        look(ana, "first-admin")

        join(Person(new_page()), invite(ana, "No reviewer", "rui@example.org"), "Rui Dias").sees(
            "Designs to review"
        )
        join(Person(new_page()), invite(ana, "No approver", "rita@example.org"), "Rita Melo")
        ana.follow("Your work", "No post for Rita Melo")
        ana.fill({"Post": "Head of Certification"})
        ana.press("Save")
        ana.follow("Your work", "No postal address")
        ana.fill(
            {"Postal address": "1 Example Street\nLisbon", "Legal basis": "A fictional decree, article 4"}
        )
        ana.picture("first-details")
        ana.press("Save")
        ana.follow("Upload a crest")
        crest = BytesIO()
        Image.new("RGB", (900, 1200), "navy").save(crest, "JPEG")
        ana.page.get_by_label("Picture").set_input_files(
            {"name": "crest.jpg", "mimeType": "image/jpeg", "buffer": crest.getvalue()}
        )
        ana.press("Upload")
        expect(ana.page.get_by_alt_text("The crest of")).to_have_js_property("naturalHeight", 600)
        ana.follow("Correct the name")
        ana.fill({"Name": "Air Office"})
        ana.press("Save")
        look(ana, "first-organisation")
        ana.follow("Your work", "No signing certificate")
        ana.press("Generate")

        boss.follow("No competent authority for Portugal")
        boss.fill({"Name": "Safety Inspectorate", "Code": "SI"})
        boss.picture("first-add-organisation")
        boss.press("Add organisation")
        boss.picture("first-added")
        ana.follow("Your work")
        ana.sees("Organisations that you manage")
        expect(ana.page.get_by_text("Still to set up")).to_have_count(0)

        # A second tab, because the first fails the test for any request to another address.
        by_number = Person(new_page().context.new_page())
        give_password(by_number, "rui@example.org", PASSWORD, f"http://127.0.0.1:{port}/")
        by_number.follow("Rui Dias", re.compile("Set up"))
        by_number.sees(f"For a key, sign in at {up.address}/")
        by_number.picture("first-by-number")
        by_number.press("Sign out")
        give_password(by_number, "ana@example.org", PASSWORD, f"http://127.0.0.1:{port}/")
        by_number.sees(f"For a key, sign in at {up.address}/")

    assert "already set up" in skycase("setup", home=tmp_path, input="").stderr
