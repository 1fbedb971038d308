"""Text as word processors hand it over, made plain. Pages, the API, spreadsheets and PDFs all clean it here."""

import re
import unicodedata
from collections.abc import Collection

_HIDDEN = "\u00ad\u200b\u2060\ufeff\ufffc\ufffe\uffff\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
"""They print as nothing, or reorder what is around them. The joiners stay, because some scripts spell with them."""

_ANYWHERE = str.maketrans(
    dict.fromkeys([*map(chr, range(1, 32)), "\x7f", *_HIDDEN], "")
    # Windows text that was read as Latin-1 has its quotation marks and dashes among the control characters.
    | {chr(code): bytes([code]).decode("cp1252", "ignore") for code in range(0x80, 0xA0)}
    | dict.fromkeys("\n\v\f\u2028\u2029", "\n")
    | {"\r": "\r", "\t": "\t"}
    | {"\a": "\t", "\x1e": "-"}  # Word's end of a table cell, and its hyphen that does not break.
    | {"\uf020": " ", "\uf0b7": "•", "\uf0e0": "→", "\uf0e8": "→", "\uf0fb": "✗", "\uf0fc": "✓"}
    | {"\uf0fd": "☒", "\uf0fe": "☑"}
)

# Word gives a character of the Symbol or Wingdings font as U+F000 plus its place in the font, and does not say which
# font. Wingdings gives lists their bullets, and the ticks and arrows above. All else is read as Symbol.
_BULLET = re.compile(
    r"(?:^|(?<=>))([ \t]*)(?:[\uf06c\uf06e\uf071\uf075\uf076\uf09f\uf0a7\uf0a8\uf0d8]"
    r"(?=\s(?! *[=<>≤≥≈\uf03c-\uf03e\uf0a3\uf0b3\uf0bb]))"  # A letter that starts a formula is no bullet.
    r"|[\uf02d\uf06f](?=\t))",
    re.MULTILINE,
)
_SYMBOL_ROWS = {
    0xF020: " !∀#∃%&∋()∗+,−./0123456789:;<=>?",
    0xF040: "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_",
    0xF060: "‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼",
    0xF0A0: "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵",
    0xF0C0: "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓",
    0xF0E0: "◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪",
    0xF0F1: "⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭",
}
_SYMBOL = {code: sign for first, row in _SYMBOL_ROWS.items() for code, sign in enumerate(row, start=first)}
PRIVATE_USE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010ffff]")
"""No two fonts agree on what these look like."""


def clean(text: str) -> str:
    """Whatever has no plain meaning stays as it is. So does NUL, which every field refuses."""
    text = text.translate(_ANYWHERE)
    if PRIVATE_USE.search(text):
        text = _BULLET.sub(r"\1•", text).translate(_SYMBOL)
    return text


def spelled_out(text: str, characters: Collection[str]) -> str:
    """With each of these characters as its code point, such as [U+4E2D], for a font that would print it as a box."""
    return text.translate({ord(each): f"[U+{ord(each):04X}]" for each in characters})


def fold(text: str) -> str:
    """Without case or accents, so that "zurich" finds "Zürich"."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
