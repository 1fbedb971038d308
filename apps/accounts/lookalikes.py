"""Whether a reader could take one name for another, after the idea of Unicode's report 39, section 4."""

import re
import unicodedata

_TWINS = {
    "a": "АаΑαɑ",
    "b": "ВвΒЬь",
    "c": "СсϹϲ",
    "d": "ԁđĐ",
    "e": "ЕеΕ",
    "g": "ɡ",
    "h": "НнΗһ",
    "j": "Јјȷ",
    "k": "КкΚκ",
    "l": "Ii1|ıłŁǀІіӀӏΙι",
    "m": "МмΜ",
    "n": "Νη",
    "o": "0øØОоΟο",
    "p": "РрΡρ",
    "s": "Ѕѕ",
    "t": "ТтΤ",
    "u": "υ",
    "v": "ν",
    "x": "ХхΧχ",
    "y": "УуΥγ",
    "z": "Ζ",
}
"""The digits, and the Latin, Cyrillic and Greek letters, that pass for each letter."""
_AS_LATIN = str.maketrans({twin: letter for letter, twins in _TWINS.items() for twin in twins})
_LIKE_LATIN = {"ARMENIAN", "CHEROKEE", "COPTIC", "CYRILLIC", "GREEK", "LISU"}
_UNSEEN = re.compile("[\u115f\u1160]")
"""Hangul's fillers count as letters, and print as nothing."""
_BETWEEN_FIGURES = re.compile(r"(?<=\d)[/.-](?=\d)")
_GAPS = re.compile(r"[^\w\0]|_")


def resembles(name: str, other: str) -> bool:
    """Apart from case, accents, spaces, punctuation and letters of one shape."""
    return not _shapes(name).isdisjoint(_shapes(other))


def mixed_word(name: str) -> str:
    """The first word in which Latin letters stand among those of a script that has their shapes, if any."""
    for word in re.findall(r"\w+", name):
        scripts = {unicodedata.name(letter, " ").split(" ")[0] for letter in word}
        if "LATIN" in scripts and scripts & _LIKE_LATIN:
            return str(word)
    return ""


def _shapes(name: str) -> set[str]:
    """As written and in small letters, since a Greek capital and its small letter pass for different ones."""
    plain = _UNSEEN.sub("", unicodedata.normalize("NFKD", name))
    plain = _BETWEEN_FIGURES.sub("\0", plain)  # Squadron 1/2 is not squadron 12.
    return {
        _GAPS.sub("", each.translate(_AS_LATIN).casefold()).replace("rn", "m").replace("vv", "w")
        for each in (plain, plain.casefold())
    }
