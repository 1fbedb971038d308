"""What may be wrong with a dataset: the loader overruled its file, or earlier rules imported it."""

import re
from contextlib import suppress

from pyproj.exceptions import CRSError

from uasrisk.geo.population.dataset import DatasetInfo
from uasrisk.geo.population.extent import outside_area
from uasrisk.geo.population.fields import plainly_names_people
from uasrisk.geo.population.geotiff import CONFIDENTIAL
from uasrisk.geo.population.meaning import objection
from uasrisk.geo.population.options import ImportOptions

_FIELD_NOTE = re.compile(r"The values are those of (?:column|field) “(.*?)”")


def doubts_about(info: DatasetInfo, options: ImportOptions) -> list[str]:
    """As far as the dataset's summary and the options that it was imported with can tell."""
    if info.edition > 2:
        return info.doubts
    note = _FIELD_NOTE.match(info.notes[0]) if info.notes else None
    doubts = _of_first_edition(info, options, note[1] if note else "") if info.edition == 1 else []
    cell_km2 = info.cell_size_m**2 / 1e6 if info.format == "csv" else None
    if note and (against := objection(note[1], options.values, cell_km2)):
        doubts.append(f"{against.says}. The dataset was loaded without regard to that.")
    return doubts


def _of_first_edition(info: DatasetInfo, options: ImportOptions, field: str) -> list[str]:
    doubts = []
    if options.codes and options.nodata == "empty":
        [code, *_] = options.codes
        is_likely = info.format != "geotiff" or code == CONFIDENTIAL
        doubts.append(
            f"Every value of {code:g} in the dataset's file was counted as nobody. "
            + ("Such a code usually stands" if is_likely else "That is wrong if the code stands")
            + " for people whose number is withheld."
        )
    if field and options.field is None and not plainly_names_people(field, options.values):
        doubts.append(
            f"The dataset's population was taken from the column “{field}”, which nobody chose. "
            "If its file has other columns of numbers, that may be the wrong one."
        )
    with suppress(CRSError):  # The summary has only the system's name, which need not be a known one.
        if outside := outside_area(info.bounds, options.crs or info.crs):
            doubts.append(f"The dataset is probably in the wrong place. {outside}")
    return doubts
