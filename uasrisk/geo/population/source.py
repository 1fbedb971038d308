"""What the reader of each format hands to the importer, and the rules that they share."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from rasterio.windows import Window

from uasrisk.geo.earth import Floats
from uasrisk.geo.population.grid import Grid
from uasrisk.geo.text import label
from uasrisk.inputs import InputError

Format = Literal["geotiff", "csv", "geopackage", "geojson", "shapefile", "synthetic"]

MAX_VALUE = 1e10

_POPULATION = re.compile(
    r"(tot(al)?_?)?(pop(ulation)?|p|people|persons|inhabitants|residents|einwohner|count|density|value)"
    r"(_?(tot(al)?|count|density|\d{4}))*",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Source:
    format: Format
    grid: Grid
    values: Literal["counts", "densities"]
    read: Callable[[Window], Floats]
    """The values of a window, with NaN for unknown ground."""
    notes: list[str] = field(default_factory=list)
    people: float | None = None
    """The file's own total, where cells that are only partly known can leave some out of the grid."""


def choose(option: str, wanted: str | None, names: Sequence[str]) -> int:
    """The index of the name that an option asks for, or of the only one that could be meant."""
    spellings = [label(name).casefold().replace(" ", "_") for name in names]
    if wanted is not None:
        matches = [
            i for i, name in enumerate(spellings) if name == label(wanted).casefold().replace(" ", "_")
        ]
    elif len(names) == 1 and option != "field":
        matches = [0]
    else:
        matches = [i for i, name in enumerate(spellings) if option == "field" and _POPULATION.fullmatch(name)]
    if len(matches) != 1:
        listed = ", ".join(label(name, 40) for name in names[:30] if name) or "none"
        raise InputError(option, f"Say which {option} holds the population. The file has: {listed}")
    return matches[0]


def check_values(values: Floats, place: Callable[[int], str]) -> None:
    """Refuse the first value that cannot be a number of people. `place` names it from its flat index."""
    impossible = (values < 0) | (values > MAX_VALUE)
    if impossible.any():
        index = int(np.argmax(impossible))
        raise InputError(
            place(index),
            f"{values.flat[index]:g} cannot be a population. If it stands for no data, give it as nodata_value",
        )
