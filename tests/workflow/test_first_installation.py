"""A newcomer's first hour, outside the demo: `setup`, `up`, the first sign-ins, and what was still missing."""

from io import BytesIO

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from tests.services.programs import free_port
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
    person.fill({"Full name": name, "Password": PASSWORD})
    person.press("Join")
    return person


def look(person, name):
    person.picture(name)
    assert Axe().run(person.page).response["violations"] == []


def test_from_an_empty_home_to_an_admin_who_signs_in_with_a_security_key(tmp_path):
    port = free_port()
    typed = "".join(f"{answer}\n" for answer, _ in ANSWERS)
    setup = skycase("setup", "--port", str(port), home=tmp_path, input=typed)
    assert setup.returncode == 0, setup.stderr
    assert [said for _, said in ANSWERS if said not in setup.stdout] == []
    link = setup.stdout.split()[-1]

    with running("up", tmp_path, port=None) as up, browsing(up.address) as new_page:
        assert up.address == f"http://localhost:{port}"
        ana = join(with_a_security_key(Person(new_page())), link, "Ana Reis")
        ana.follow("Add a key")
        ana.press("Add")
        ana.press("Sign out")
        give_password(ana, "ana@example.org", PASSWORD)
        ana.press("Use a security key")
        ana.sees("No competent authority for Portugal")
        look(ana, "first-admin")

        ana.follow("No postal address")
        ana.fill({"Postal address": "1 Example Street\nLisbon", "Legal basis": "A fictional decree"})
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

        # A second tab, because the first fails the test for any request to another address.
        by_number = Person(new_page().context.new_page())
        give_password(by_number, "ana@example.org", PASSWORD, f"http://127.0.0.1:{port}/")
        by_number.sees(f"For a key, sign in at {up.address}/")

    assert "already set up" in skycase("setup", home=tmp_path, input="").stderr
