"""What a shape's name says that it is for, in the main languages of the nations that use SORA."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

Purpose = Literal[
    "flight_geography",
    "contingency_volume",
    "ground_risk_buffer",
    "not_flown",
    "operational_volume",
    "buffer",
]
"""The last two are vague: people also give those names to the only outline of a flight."""

_WORDS: dict[Purpose, str] = {
    "flight_geography": r"(?<!no )(?<!non )flight ?(geograph|area|volume)|fg\b|fluggeogra|geographie de vol"
    r"|vlieggeogra|geografia d\w+ v(ue|o)lo",
    "contingency_volume": r"[ck]ontingen|cv\b",
    "ground_risk_buffer": r"ground ?risk|risk ?buffer|grb\b|(boden)?risikopuffer|grondrisico|risques? au sol"
    r"|riesgo en tierra|rischio a terra",
    "not_flown": r"no ?(fly|flight|go\b)|do not (over)?fly|nfz|e[xs]clu(sion|ded)|keep ?out|prohibi|proibi"
    r"|restricted|forbidden|(obstacles?|adjacente?)( area| zone|( \d+)?$)|(flug)?verbot|sperr(gebiet|zone)"
    r"|angrenzend|interdit|verboden|vietat",
    "operational_volume": r"operational ?volume|betriebs(volumen|raum)",
    "buffer": r"\w*(buffer|puffer)|tampon",
}
"""Where a name fits several, the first holds: it is the one that puts the most ground at risk."""
_PATTERNS = {purpose: re.compile(rf"\b(?:{words})") for purpose, words in _WORDS.items()}
_ROUTE = re.compile(r"(?<!no )\b(\w*route|ruta|rotta|\w*path|track|wayline|leg|mission|flight|survey)s?\b")


def purposes(names: Iterable[str]) -> list[Purpose]:
    """What the first name that says anything could mean, the safest reading first."""
    for words in map(_words, names):
        if found := [purpose for purpose, pattern in _PATTERNS.items() if pattern.search(words)]:
            return found
    return []


def names_a_route(name: str) -> bool:
    return bool(_ROUTE.search(_words(name)))


def _words(name: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold()))
