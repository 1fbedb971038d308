import subprocess
from unittest.mock import patch

import pytest
from django import forms
from hypothesis import given
from hypothesis import strategies as st

from apps.core.text import clean
from apps.decisions import pdf
from apps.demo.stories import assessment_of
from apps.maps.plotting import _printable
from apps.missions.services import command
from tests.world import fresh, work

FROM_WORD = "\uf0b7\tStay be\u00adlow 120\u00a0m\v\uf0a7\tWind \uf0a3 8 m/s, bank \uf0b130\uf0b0\u200b"
PLAIN = "•\tStay below 120\u00a0m\n•\tWind ≤ 8 m/s, bank ±30°"


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        (FROM_WORD, PLAIN),
        ("\uf0d8 One\r\n  \uf076\tTwo\r\n\uf0fc Done \uf0e0 next", "• One\r\n  •\tTwo\r\n✓ Done → next"),
        ("non\x1estop, op\x1ftional\x0cPage\u2028Line\aCell", "non-stop, optional\nPage\nLine\tCell"),
        ("\ufeffthe pilot\x92s \x93call\x94", "the pilot’s “call”"),
        ("limit \u202e021\u202c m", "limit 021 m"),
        ("5 \uf06dm at \uf02d10 \uf0b0C", "5 μm at −10 °C"),
        ("\uf044h \uf0a3 limit, MTOM \uf0b3 mass, rate \uf06c is", "Δh ≤ limit, MTOM ≥ mass, rate λ is"),
        ("\uf06c = 2\uf070\uf0d6\uf073\n\uf06c Item", "λ = 2π√σ\n• Item"),
        ("\uf057 \uf07a \uf07e \uf0a5 \uf0ae \uf0bf \uf0de \uf0e5 \uf0f2", "Ω ζ ∼ ∞ → ↵ ⇒ ∑ ∫"),
    ],
)
def test_what_has_a_plain_meaning_is_given_it(pasted, plain):
    assert clean(pasted) == plain


@pytest.mark.parametrize("text", ["Ελλάς, Україна, 中文", "می\u200cخواهم", "m², ½", "\ue000"])
def test_the_rest_is_left_alone(text):
    assert clean(text) == text


@given(st.text(st.characters(max_codepoint=0xA0) | st.characters(min_codepoint=0xF020, max_codepoint=0xF0FF)))
def test_no_control_character_is_left_but_those_of_layout(text):
    assert {each for each in clean(text) if each < " " or "\x7f" <= each < "\xa0"} <= set("\0\t\r\n")


def test_any_form_cleans_its_text_but_no_password():
    class Form(forms.Form):
        name = forms.CharField()
        notes = forms.CharField(widget=forms.Textarea)
        password = forms.CharField(widget=forms.PasswordInput)
        reason = forms.CharField()

    form = Form(dict.fromkeys(["name", "notes", "password"], FROM_WORD) | {"reason": "\u200b"})

    assert list(form.errors) == ["reason"]
    assert form.cleaned_data == {"name": PLAIN.replace("\n", " "), "notes": PLAIN, "password": FROM_WORD}


def test_api_cleans_its_text(world, cast, api):
    body = {"checklist": "diac", "question": "6.1", "text": FROM_WORD, "shared": False}
    reply = api(cast["applicant"]).post(f"/api/v1/cases/{world.draft.pk}/comments/", body, "json")
    assert reply.json()["text"] == PLAIN


def test_no_box_reaches_a_signed_pdf_even_from_text_that_was_stored_uncleaned(world, cast, tmp_path):
    """The service is called directly, as the first release stored text. No font has U+0378, which is unassigned."""
    conditions = f"{FROM_WORD}\nΑθήνα, Київ, თბილისი, ✓\nOdd \uf0f0, \u0378\x02 and 中文"
    ruling = {
        "mission": world.waiting,
        "assessment": assessment_of(world.waiting).pk,
        "conditions": conditions,
    }
    boxes, write = [], pdf._write

    def watched(*arguments):
        content, missing = write(*arguments)
        boxes.append(missing)
        return content, missing

    with patch.object(pdf, "_write", watched):
        assert work(command.authorise(actor=cast["commander"], **ruling)).error == ""

    with fresh(world.waiting).decision.file.open() as file:
        (path := tmp_path / "decision.pdf").write_bytes(file.read())
    printed = " ".join(subprocess.check_output(["pdftotext", path, "-"], text=True).split())
    for words in (
        "Stay below 120",
        "Wind ≤ 8 m/s, bank ±30°",
        "Αθήνα, Київ, თბილისი, ✓",
        "Odd [U+F0F0], [U+0378] and",
    ):
        assert words in printed
    assert "is the Unicode number of a character" in printed
    assert ("\u0378" in boxes[0], boxes[1:]) == (True, [set()])


def test_legend_of_a_map_spells_out_what_its_font_lacks():
    assert _printable("Київ 中") == "Київ [U+4E2D]"
