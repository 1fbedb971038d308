"""What whoever loads a dataset must say about it, because the file does not."""

from typing import Annotated, Literal

from pydantic import Field
from pyproj import CRS
from pyproj.exceptions import CRSError

from uasrisk.inputs import InputError, Inputs


class ImportOptions(Inputs):
    values: Literal["counts", "densities"]
    """People in each cell or polygon, or people per km²."""
    nodata: Literal["empty", "unknown"]
    """What ground without a value is, within the dataset's bounds. Outside them it is always unknown."""
    nodata_value: float | None = None
    """A value that stands for none, when the file does not declare it."""
    crs: Annotated[str, Field(pattern=r"^(?i)(EPSG|ESRI):[0-9]{1,7}$")] | None = None
    """Such as `EPSG:3035`. It replaces the file's own."""
    band: Annotated[int, Field(ge=1)] | None = None
    """Of a GeoTIFF with several."""
    layer: Annotated[str, Field(max_length=200)] | None = None
    """Of a GeoPackage or an archive with several."""
    field: Annotated[str, Field(max_length=200)] | None = None
    """The column that holds the values."""
    cell_size: Annotated[float, Field(gt=0, le=1e6)] | None = None
    """Of a CSV grid, in the units of its coordinates. For polygons, that of the grid to make, in metres."""
    anchor: Literal["lower_left", "centre"] | None = None
    """The point of its cell that a CSV row's x and y give."""
    decimal_mark: Literal[".", ","] | None = None
    """Of a CSV file whose numbers could be read either way."""

    def wkt(self, declared: str | None) -> str:
        """The coordinate system to use, given the one that the file declares."""
        chosen = self.crs or declared
        if not chosen:
            raise InputError(
                "crs", "The file does not name its coordinate system. Give it, such as EPSG:3035"
            )
        try:
            return CRS.from_user_input(chosen).to_wkt()
        except CRSError:
            raise InputError("crs", "This coordinate system is not known") from None
