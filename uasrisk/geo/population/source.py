"""What the reader of each format hands to the importer, and the rules that they share."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from rasterio.windows import Window

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.grid import Grid
from uasrisk.geo.population.meaning import Meaning
from uasrisk.geo.population.options import ImportOptions
from uasrisk.inputs import InputError
from uasrisk.text import label

Format = Literal["geotiff", "csv", "geopackage", "geojson", "shapefile", "synthetic"]

Progress = Callable[[float], object]
"""Called now and then with the share of the work that is done, from 0 to 1."""

MAX_VALUE = 1e10

NO_VALUE = re.compile(r"|#?n/?a|nan|null|none|confidential|[-–—:*xcz]|\.{1,3}|…|<\d+", re.IGNORECASE)
"""What statistical offices write in place of a count that is withheld or missing."""


@dataclass(frozen=True)
class Source:
    format: Format
    grid: Grid
    values: Literal["counts", "densities"]
    read: Callable[[Window], Floats]
    """The values of one of the grid's blocks, with NaN for unknown ground."""
    notes: list[str] = field(default_factory=list)
    people: float | None = None
    """The file's own total, where cells that are only partly known can leave some out of the grid."""
    stated_wkt: str | None = None
    """The coordinate system of the file, where the grid has another."""
    doubts: Sequence[str] = ()

    def meaning(self, meant: Meaning) -> "Source":
        """With its values converted."""
        return replace(
            self,
            values=meant.values,
            read=self.read if meant.factor == 1 else lambda window: self.read(window) * meant.factor,
            notes=[*self.notes, *meant.notes],
            people=self.people and self.people * meant.factor,
            doubts=meant.doubts,
        )


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The progress of one stage of the work."""
    return lambda share: progress(start + (end - start) * share)


def find(wanted: str, names: Sequence[str]) -> int | None:
    """The index of the one name that is the same as `wanted`, or else the same but for case and spaces."""
    for spell in (label, lambda name: label(name).casefold().replace(" ", "_")):
        if len(matches := [i for i, name in enumerate(names) if spell(name) == spell(wanted)]) == 1:
            return matches[0]
    return None


def choose(option: str, wanted: str | None, names: Sequence[str]) -> int:
    """The index of the name that an option asks for, or of the only one."""
    index = find(wanted, names) if wanted is not None else 0 if len(names) == 1 else None
    if index is None:
        listed = ", ".join(label(name, 80) for name in names[:30] if name) or "none"
        raise InputError(option, f"Say which {option} holds the population. The file has: {listed}")
    return index


def has_code(values: Floats, codes: Sequence[float]) -> NDArray[np.bool_]:
    """Which values are codes. A file may store a code with less precision than it is typed with."""
    coded = np.zeros(values.shape, dtype=bool)
    for code in codes:
        coded |= np.isclose(values, code, rtol=1e-7, atol=0)
    return coded


def withhold(values: Floats, options: ImportOptions) -> int:
    """Make each listed value that is missing or a code unknown, or the most that it can be, and count them."""
    withheld = np.isnan(values) | has_code(values, options.codes)
    values[withheld] = options.withheld
    return int(withheld.sum())


def withheld_notes(what: str, count: int, options: ImportOptions) -> list[str]:
    if options.withheld_at_most is None:
        meaning = "are unknown ground"
    else:
        meaning = f"were given the most that the loader says they can hold, {options.withheld_at_most:g}"
    return [f"{what} whose value is withheld or missing {meaning}: there are {count:,}."] if count else []


def check_values(values: Floats, place: Callable[[int], str]) -> None:
    """Refuse the first value that cannot be a number of people. `place` names it from its flat index."""
    impossible = (values < 0) | (values > MAX_VALUE)
    if impossible.any():
        index = int(np.argmax(impossible))
        first = values.flat[index]
        others = "".join(f", nor can {other:g}" for other in np.setdiff1d(values[impossible], first)[:3])
        raise InputError(
            place(index),
            f"{first:g} cannot be a population{others}. "
            "If it is a code for a value that is withheld or missing, give it as nodata_value",
        )
