"""What may be wrong with a dataset that was imported under the first edition of the rules."""

import re
from contextlib import suppress

from pyproj.exceptions import CRSError

from uasrisk.geo.population.dataset import DatasetInfo
from uasrisk.geo.population.extent import outside_area
from uasrisk.geo.population.fields import plainly_names_people
from uasrisk.geo.population.geotiff import CONFIDENTIAL
from uasrisk.geo.population.options import ImportOptions

_FIELD_NOTE = re.compile(r"The values are those of (?:column|field) “(.*)”")


def doubts_about(info: DatasetInfo, options: ImportOptions) -> list[str]:
    """As far as the dataset's summary and the options that it was imported with can tell."""
    if info.edition > 1:
        return []
    doubts = []
    if options.codes and options.nodata == "empty":
        [code, *_] = options.codes
        is_likely = info.format != "geotiff" or code == CONFIDENTIAL
        doubts.append(
            f"Every value of {code:g} in the dataset's file was counted as nobody. "
            + ("Such a code usually stands" if is_likely else "That is wrong if the code stands")
            + " for people whose number is withheld."
        )
    note = _FIELD_NOTE.match(info.notes[0]) if info.notes else None
    if note and options.field is None and not plainly_names_people(note[1], options.values):
        doubts.append(
            f"The dataset's population was taken from the column “{note[1]}”, which nobody chose. "
            "If its file has other columns of numbers, that may be the wrong one."
        )
    with suppress(CRSError):  # The summary has only the system's name, which need not be a known one.
        if outside := outside_area(info.bounds, options.crs or info.crs):
            doubts.append(f"The dataset is probably in the wrong place. {outside}")
    return doubts
