"""What a column's name says that its numbers are, held against what the loader says that they are."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Literal, NamedTuple

from uasrisk.geo.population.options import ImportOptions
from uasrisk.inputs import InputError
from uasrisk.text import label

Values = Literal["counts", "densities"]


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


_PEOPLE = (
    "pop|population|people|persons?|personen|inhabitants|inh|residents|ind|einwohner|ew|bevolkerung|bevoelkerung"
    "|inwoners|inw|habitants|habitantes|hab|abitanti|poblacion|popolazione"
)
_AREAS_IN_KM2 = {
    "km²": ("km 2|(?:sq|square) ?(?:km|kilomet(?:er|re)s?)|km ?sq|qkm|quadratkilometer", 1),
    "hectare": ("ha|hectares?|hektar|hectareas?|ettaro", 100),
    "square mile": ("mi 2|(?:sq|square) ?mi(?:les?)?", 1 / 1.609344**2),
    "acre": ("acres?", 640 / 1.609344**2),
    "m²": ("m 2|(?:sq|square) ?m(?:et(?:er|re)s?)?|qm", 1e6),
}
"""Each unit's spellings, and how many of it make a square kilometre."""
_PER = "per|pro|je|par|por"
_SCALES = {
    1000: _words(
        r"thousands?|thous|thou|thsd|ths|tsd|tausend(?:en)?|milliers|duizend(?:en|tallen)?|migliaia"
        r"|(?:in|en|x) 1 ?000(?! k?m\b)|1 ?000 s|(?<!\d )000 s?|(?<!\d )000$"
    ),
    100: _words("hundreds"),
    1_000_000: _words("millions?|millionen|mio|mln|mn"),
}
_SCALE_IN_PROSE = _words(
    "(?:in|en|unit|units|x) (?:thousands?|millions|tausend|tsd|milliers|1 ?000(?! k?m))|thousands"
)
_UNCLEAR_SCALE = _words(r"1 ?000(?! k?m\b)|k$|log|ln")
_DENSITY = re.compile(r"dens|dichte|dichtheid|tetthet|tathet|tiheys")
_COUNT = _words(rf"(?:tot|total)?(?:{_PEOPLE})(?:tot|total|count)?|tot p|t|count|number|anzahl|aantal|nombre")
_RATIO = re.compile(rf"%|\b(?:{_PER}) (?!(?:\d+ k?m )?(?:cell|grid|pixel|polygon|zelle|carreau))")
_MEN = _words(
    "(?<!\\d )(?<!sq )(?<!square )m$|^m obs|"
    "(?:tot|total|pop)?males?(?:pop|tot)?|men|mann?er|maenner|ma?e?nnlich|mannen|"
    "hommes|hombres|maschi|miehet|b(?:b| \\d+ )mtot"
)
_WOMEN = _words(
    "f$|^f obs|(?:tot|total|pop)?females?(?:pop|tot)?|women|frauen|weiblich|vrouwen|"
    "femmes|mujeres|femmine|naiset|b(?:b| \\d+ )wtot"
)
_NOT_EVERYBODY = {
    "of households or buildings": _words(
        r"households?|hh|hhs|hho?lds?|dwellings?|housing|houses|homes|families|buildings?|addresses|\w*haushalte?"
        r"|wohnungen|gebae?ude|\w*huishoudens?|woningen|menages|logements|hogares|viviendas|famiglie"
    ),
    "of some ages only": _words(
        r"(?<!all )age[ds]?|children|adults|elderly|kinder|jahre|jaar|ans|ika|y (?:lt |ge )?\d{1,2}|y 1564"
        rf"|(?:under|over) \d\d?|\d\d plus|(?:{_PEOPLE}) \d\d? (?:to )?\d\d?$"
    ),
    "of some people only": _words("emp|employed|unemployed|foreign|foreigners|ausla?e?nder|births|deaths"),
    "a share or a change": _words("percent|percentage|pct|share|ratio|rate|anteil|change|growth"),
}
_TITLES = {"counts": "people in each cell or polygon", "densities": "people per km²"}


class Meaning(NamedTuple):
    values: Values
    factor: float = 1
    """Turns a value into people, or into people per km²."""
    notes: Sequence[str] = ()
    doubts: Sequence[str] = ()


class Objection(NamedTuple):
    """What a name says against the way that its column is loaded."""

    says: str
    option: str = ""
    advice: str = ""
    meant: Meaning | None = None
    """Where the name can mean only one thing."""


def settle(
    name: str, options: ImportOptions, *, cell_km2: float | None = None, remarks: Sequence[str] = ()
) -> Meaning:
    """Follow a name that can mean only one thing, and refuse any other that contradicts the loader.

    `remarks` are a table's titles and footnotes. With `multiply_by` the loader's word holds, and a name
    that speaks against it becomes a doubt.
    """
    against = objection(name, options.values, cell_km2) or _in_remarks(name, remarks)
    if (factor := options.multiply_by) is not None:
        done = f"The loader had {_reading(options.values, factor)}."
        meant = against and against.meant
        agrees = meant and meant.values == options.values and math.isclose(meant.factor, factor, rel_tol=1e-3)
        doubts = (
            [f"{against.says}. {done}"] if against and not agrees else [done] * (factor < 1 and not agrees)
        )
        return Meaning(options.values, factor, [done], doubts)
    if against is None:
        return Meaning(options.values)
    if against.meant is None:
        raise InputError(against.option, f"{against.says}. {against.advice}")
    values, factor, *_ = against.meant
    return Meaning(values, factor, [f"{against.says}, so Skycase had {_reading(values, factor)}."])


def objection(name: str, values: Values, cell_km2: float | None = None) -> Objection | None:
    """In cells of 1 km², counts and densities are the same numbers."""
    words, says = _spelling(name), f"The name “{label(name, 80)}” says that the values are"
    if part := _part(words):
        advice = "Choose the field that holds everybody. If there is none, or the name misleads, give as "
        return Objection(
            f"{says} {part}", "field", f"{advice}multiply_by the people that each one stands for"
        )
    scale = next((scale for scale, pattern in _SCALES.items() if pattern.search(words)), 1)
    area = _area(words)
    is_unclear = (
        _UNCLEAR_SCALE.search(words) if scale == 1 else re.search(rf"\b({_PER}) (thous|mill|\d)", words)
    )
    if is_unclear or (not area and _RATIO.search(words)):
        advice = f"Give the number that turns each value into {_TITLES[values]}, or 1 if none is needed"
        return Objection(f"{says} in a unit that is not clear", "multiply_by", advice)
    scaled = f"in units of {scale:,} people" if scale > 1 else "people"
    if area:
        meant = Meaning("densities", scale * _AREAS_IN_KM2[area][1])
        return None if meant == Meaning(values) else Objection(f"{says} {scaled} per {area}", meant=meant)
    named = "densities" if _DENSITY.search(words) else "counts" if _COUNT.search(words) else values
    if named != values and not math.isclose(cell_km2 or 0, 1, rel_tol=0.01):
        advice = f"Load them as {_TITLES[named]}. If the name misleads, give 1 as multiply_by"
        return Objection(f"{says} {named}, and not {values}", "values", advice)
    return Objection(f"{says} {scaled}", meant=Meaning(values, scale)) if scale > 1 else None


def _part(words: str) -> str:
    """What the values count, if that is not everybody."""
    men, women = bool(_MEN.search(words)), bool(_WOMEN.search(words))
    if men != women:
        return f"of {'men' if men else 'women'} only"
    return next((part for part, pattern in _NOT_EVERYBODY.items() if pattern.search(words)), "")


def _area(words: str) -> str:
    """The unit of area that the values are given for. A number before it, as in “per 100 m²”, makes it another."""
    before = rf"(?:(?:{_PEOPLE})?(?:{_PER})|{_PEOPLE}|\w*(?:{_DENSITY.pattern})\w*)(?: (?:19|20)\d\d)? ?"
    found = (
        unit for unit, (spelt, _) in _AREAS_IN_KM2.items() if _words(f"{before}(?:{spelt})").search(words)
    )
    return next(found, "hectare" if _words("(?:ha|hectare) dens\\w*").search(words) else "")


def _in_remarks(name: str, remarks: Sequence[str]) -> Objection | None:
    """A title may speak of any column, so it is never followed without asking."""
    for remark in remarks:
        words = _spelling(remark)
        if _SCALE_IN_PROSE.search(words) or (
            _area(words) not in ("", "km²") and not _COUNT.search(_spelling(name))
        ):
            says = f"The file says “{label(remark, 80)}”, which may be the unit of “{label(name, 80)}”"
            return Objection(says, "multiply_by", "Give the number to multiply by, or 1 if none is needed")
    return None


def _reading(values: Values, factor: float) -> str:
    multiplied = f"multiplied by {factor:,.7g} and " if factor != 1 else ""
    return f"each value {multiplied}read as {_TITLES[values]}"


def _spelling(name: str) -> str:
    """Plain words with spaces between: “PopPerKm²” and “pop/km2” are both “pop per km 2”."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", label(name)) if not unicodedata.combining(c))
    letters = (
        re.sub(r"(?<=[a-z])(?=[A-Z])", " ", letters).casefold().replace("×", " x ").replace("+", " plus ")
    )
    words = " ".join(re.findall(r"[a-z]+|\d+|%|/", letters))
    areas = "|".join(spelt for spelt, _ in _AREAS_IN_KM2.values())
    return re.sub(rf"/(?= (?:[\d ]+ )?(?:{areas})\b)", "per", words).replace("/ ", "")
