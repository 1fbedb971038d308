"""Which field of a table holds the population. A name alone settles that only where nothing speaks against it."""

import re
from collections.abc import Callable, Mapping, Sequence

from uasrisk.geo.population.options import ImportOptions
from uasrisk.geo.population.source import find
from uasrisk.inputs import InputError
from uasrisk.text import label

MAX_LISTED = 100

Totals = Mapping[str, float]
"""For each field that has numbers, the sum of those that could be people."""

_PEOPLE = "pop(ulation)?|people|persons|inhabitants|residents|einwohner"
_PLAINLY = {
    "counts": re.compile(rf"((tot(al)?_?)?({_PEOPLE})|tot(al)?_?p)(_?(tot(al)?|count|\d{{4}}))*"),
    "densities": re.compile(rf"(({_PEOPLE})_?)?density(_?\d{{4}})?"),
}
_POSSIBLY = re.compile(rf".*({_PEOPLE}|tot|dens).*|(p|t|ind|count|(obs_)?value)(_?\d{{4}})?")
_NEVER = re.compile(
    r"(.*_)?id|fid|gid|objectid|reli|code|year|(shape_+)?(area|leng(th)?|perimeter)(_(k?m2|ha|sqkm))?|land_surface"
)


class WhichFieldError(InputError):
    """A refusal that offers the fields to choose from."""

    totals: Totals

    @classmethod
    def about(cls, opening: str, totals: Totals) -> "WhichFieldError":
        offered = {label(name): total for name, total in list(totals.items())[:MAX_LISTED]}
        listed = "; ".join(f"“{label(name, 40)}” {in_words(total)}" for name, total in offered.items())
        question = cls("field", f"{opening}. The totals are: {listed}. Say which field holds the population")
        question.totals = offered
        return question


def choose_field(names: Sequence[str], add_up: Callable[[], Totals], options: ImportOptions) -> int:
    """The index of the field that the loader named, or of the only one that could be meant.

    `add_up` reads the whole table, so it is called only when the names leave a doubt.
    """
    if options.field is not None:
        if (index := find(options.field, names)) is not None:
            return index
    elif len(names) == 1 and not _NEVER.fullmatch(_spelling(names[0])):
        return 0
    if not (totals := add_up()):
        listed = ", ".join(label(name, 40) for name in names[:30]) or "none"
        raise InputError("field", f"No field holds numbers that could be people. The file has: {listed}")
    candidates = {name: total for name, total in totals.items() if not _NEVER.fullmatch(_spelling(name))}
    if options.field is not None:
        raise WhichFieldError.about(f"No single field is named “{label(options.field, 40)}”", totals)
    if (evident := _evident(candidates, options)) and names.count(evident) == 1:
        return names.index(evident)
    opening = "More than one field could be meant" if len(candidates) > 1 else "No field is named as people"
    raise WhichFieldError.about(opening, candidates or totals)


def plainly_names_people(name: str, values: str) -> bool:
    return bool(_PLAINLY[values].fullmatch(_spelling(name)))


def in_words(total: float) -> str:
    return f"{total:,.0f}" if total >= 1000 else f"{total:.4g}"


def _evident(candidates: Totals, options: ImportOptions) -> str | None:
    """Beside other numbers, a field needs a plain name, no rival in name, and the greatest total."""
    named = [name for name in candidates if _POSSIBLY.fullmatch(_spelling(name))]
    if len(named) != 1:
        return None
    [name] = named
    is_greatest = candidates[name] == max(candidates.values())
    return (
        name if len(candidates) == 1 or (is_greatest and plainly_names_people(name, options.values)) else None
    )


def _spelling(name: str) -> str:
    return label(name).casefold().replace(" ", "_")
