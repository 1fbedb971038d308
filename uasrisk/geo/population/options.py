"""What whoever loads a dataset must say about it, because the file does not."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, ValidatorFunctionWrapHandler, field_validator, model_validator
from pyproj import CRS
from pyproj.exceptions import CRSError

from uasrisk.inputs import InputError, Inputs

MAX_CODES = 20

_Name = Annotated[str, Field(max_length=200)]


class ImportOptions(Inputs):
    values: Literal["counts", "densities"]
    """People in each cell or polygon, or people per km²."""
    nodata: Literal["empty", "unknown"]
    """What ground without a value is, within the dataset's bounds. Outside them it is always unknown."""
    nodata_value: float | Annotated[list[float], Field(max_length=MAX_CODES)] | None = None
    """The code, or codes, that the file writes for a value that is withheld or missing."""
    withheld_at_most: Annotated[float, Field(ge=0, le=1e7)] | None = None
    """The most that such a value can be. Without this, its ground is unknown whatever `nodata` says."""
    crs: Annotated[str, Field(pattern=r"^(?i)(EPSG|ESRI):[0-9]{1,7}$")] | None = None
    """Such as `EPSG:3035`. It replaces the file's own."""
    beyond_crs_area: bool = False
    """The data does lie outside the area that its coordinate system is made for."""
    band: Annotated[int, Field(ge=1)] | None = None
    """Of a GeoTIFF with several."""
    layer: _Name | None = None
    """Of a GeoPackage or an archive with several."""
    field: _Name | None = None
    """The column that holds the values."""
    multiply_by: Annotated[float, Field(gt=0, le=1e9)] | None = None
    """Turns each value into what `values` says. With this, the column's name no longer decides."""
    id_column: _Name | None = None
    x_column: _Name | None = None
    y_column: _Name | None = None
    """The columns that place a CSV row: its cell id, or its easting or longitude and its northing or latitude."""
    only_rows: _Name | None = None
    """Such as `STAT=T`, for a CSV file with several rows for each cell."""
    cell_size: Annotated[float, Field(gt=0, le=1e6)] | None = None
    """Of a CSV grid, in the units of its coordinates. For polygons, that of the grid to make, in metres."""
    anchor: Literal["lower_left", "centre"] | None = None
    """The point of its cell that a CSV row's x and y give."""
    decimal_mark: Literal[".", ","] | None = None
    """Of a CSV file whose numbers could be read either way."""

    @field_validator("nodata_value", mode="wrap")
    @classmethod
    def _one_refusal(cls, value: object, check: ValidatorFunctionWrapHandler) -> object:
        """Pydantic would give one for each member of the union, under a name of its own."""
        try:
            return check(value)
        except ValueError:
            raise InputError("", f"Give a number, or a list of up to {MAX_CODES} numbers") from None

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        if self.id_column and (self.x_column or self.y_column):
            raise InputError("id_column", "Name the column of cell ids, or those of x and y, but not both")
        if bool(self.x_column) != bool(self.y_column) or (self.x_column and self.x_column == self.y_column):
            raise InputError(
                "y_column" if self.x_column else "x_column", "Name one column for x and one for y"
            )
        if self.only_rows is not None and "=" not in self.only_rows:
            raise InputError("only_rows", "Give a column and a value, such as STAT=T")
        return self

    @property
    def codes(self) -> list[float]:
        given = self.nodata_value
        return given if isinstance(given, list) else [] if given is None else [given]

    @property
    def withheld(self) -> float:
        """What a withheld value counts as. NaN is unknown."""
        return math.nan if self.withheld_at_most is None else self.withheld_at_most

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
