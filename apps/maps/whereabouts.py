"""Where a dataset lies, for a reader who may have no background map."""

import re
from functools import cache
from importlib.resources import files

import shapely

from uasrisk.display import show
from uasrisk.geo.earth import WGS84, wrap
from uasrisk.geo.export import Layer
from uasrisk.geo.geometry import Geometry
from uasrisk.geo.population import extent

_COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"]
_ISO_6709 = re.compile(r"([+-])(\d\d)(\d\d)\d*([+-])(\d{3})(\d\d)\d*")


def in_words(bounds: extent.Bounds) -> str:
    lon, lat = extent.middle(bounds)
    ways = {name: WGS84.inv(*position, lon, lat) for name, position in _cities().items()}
    city = min(ways, key=lambda name: ways[name][2])
    bearing, _, metres = ways[city]
    way = f"{show(metres / 1000, digits=2)} km {_COMPASS[round(bearing / 45) % 8]} of"
    return f"It reaches {extent.in_words(bounds)}. Its middle is {way if metres > 5000 else 'at'} {city}."


def outline(bounds: extent.Bounds) -> list[Layer]:
    """The dataset's bounds as a layer, unless they span half the world."""
    west, south, east, north = bounds
    if (east := east if east > west else east + 360) - west >= 180:
        return []
    box = Geometry.of(wrap(shapely.box(west, south, east, north)))
    return [Layer("bounds", "Bounds of the dataset", "#0b5cad", 0, box)]


@cache
def _cities() -> dict[str, tuple[float, float]]:
    """The city of each time zone: at least one for every country."""
    folder = files("tzdata.zoneinfo")
    countries, zones = (
        [line.split("\t") for line in (folder / name).read_text("utf-8").splitlines() if line[:1].isalpha()]
        for name in ("iso3166.tab", "zone.tab")
    )
    names, cities = dict(countries), {}
    for country, position, zone, *_ in zones:
        if match := _ISO_6709.fullmatch(position):
            lat, lon = (int(f"{match[i]}1") * (int(match[i + 1]) + int(match[i + 2]) / 60) for i in (1, 4))
            cities[f"{zone.rpartition('/')[2].replace('_', ' ')}, {names[country]}"] = lon, lat
    return cities
