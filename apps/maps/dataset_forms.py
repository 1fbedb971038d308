import re
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.core.forms import NumberField, VersionedForm
from apps.core.limits import upload_refusal
from apps.maps import selectors
from apps.maps.models import Dataset, TileServer
from uasrisk.geo.population.fields import in_words

VALUES = [("counts", "People in each cell or polygon"), ("densities", "People per km²")]
NODATA = [
    ("unknown", "Unknown: a mission over it needs a typed density"),
    ("empty", "Empty: nobody lives there"),
]
ADJACENT_DENSITIES = [("highest", "The highest"), ("mean", "The mean")]
EMPTY_WARNING = (
    "“Empty” holds for the whole rectangle around the data. A national dataset then shows nobody in "
    "the foreign land within that rectangle, and a mission near a border could pass wrongly."
)
_FROM_FILE = ("", "As the file shows")


def one_or_several(codes: list[float]) -> float | list[float] | None:
    return codes if len(codes) > 1 else next(iter(codes), None)


class CodesField(forms.CharField):
    """Numbers with spaces, commas or semicolons between them."""

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value) or ""
        if re.search(r"\d,\d", text):
            raise ValidationError("Put a space after each comma, and write any decimals with a point.")
        return one_or_several([NumberField().clean(code) for code in re.findall(r"[^\s,;]+", text)])

    def prepare_value(self, value: Any) -> Any:
        codes = value if isinstance(value, list) else [value]
        return ", ".join(str(NumberField().prepare_value(code)) for code in codes if code is not None)


def _column(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=200, help_text=help_text)


class OptionsForm(forms.Form):
    """What the file may not say about itself. The fields are those of `ImportOptions`."""

    values = forms.ChoiceField(label="What the numbers are", choices=VALUES, widget=forms.RadioSelect)
    nodata = forms.ChoiceField(
        label="What ground with no value is",
        choices=NODATA,
        widget=forms.RadioSelect,
        help_text=EMPTY_WARNING,
    )
    crs = forms.CharField(
        label="Coordinate system",
        required=False,
        validators=[RegexValidator(r"(?i)\A(EPSG|ESRI):[0-9]{1,7}\Z", "Give a code such as EPSG:3035.")],
        help_text="Its code, such as EPSG:3035. A CSV grid of x and y needs it. It replaces the file's own.",
    )
    field = _column(
        "Column with the population", "If several could be meant, you will be shown their totals."
    )
    multiply_by = NumberField(
        label="Multiply each value by",
        required=False,
        help_text="Such as 1000 for thousands of people. It overrules the column's name, and signers are told so.",
    )
    nodata_value = CodesField(
        label="Codes for a value that is withheld or missing",
        required=False,
        help_text="Such as −8888, −9999. Their ground is unknown, unless you give the most that it can hold.",
    )
    withheld_at_most = NumberField(
        label="The most that a withheld value can be",
        required=False,
        help_text="From the publisher's rule on confidentiality. Each such cell or polygon is given this value.",
    )
    id_column = _column("Column with the cell ids", "Of a CSV grid with ids such as 1kmN2684E4334.")
    x_column = _column("Column with x", "The easting or the longitude, in a CSV grid with no cell ids.")
    y_column = _column("Column with y", "The northing or the latitude.")
    only_rows = _column("Rows to read", "Such as year=2021, for a CSV grid with several rows for each cell.")
    layer = forms.CharField(
        required=False, max_length=200, help_text="Of a GeoPackage or archive with several."
    )
    band = forms.IntegerField(required=False, min_value=1, help_text="Of a GeoTIFF with several.")
    cell_size = NumberField(
        required=False,
        help_text="Of a CSV grid, in the units of its coordinates. For polygons, of the grid to make, in metres.",
    )
    anchor = forms.ChoiceField(
        label="Point of a cell that x and y give",
        required=False,
        choices=[_FROM_FILE, ("lower_left", "Lower left corner"), ("centre", "Centre")],
    )
    decimal_mark = forms.ChoiceField(required=False, choices=[_FROM_FILE, (".", "Point"), (",", "Comma")])
    beyond_crs_area = forms.BooleanField(
        label="Load it even if it lies outside the area that its EPSG code is made for",
        required=False,
        help_text="Only for data that is known to lie there, such as Réunion in EPSG:3035.",
    )

    PLAIN = ["organisation", "name", "source", "year", "file", "values", "nodata", "version"]

    @property
    def rare(self) -> list[str]:
        """The fields that most files do not need."""
        return [name for name in self.fields if name not in self.PLAIN]

    @property
    def has_rare_values(self) -> bool:
        return any(
            self[name].value() not in ("", None) and self[name].value() is not False for name in self.rare
        )


class LoadForm(OptionsForm):
    organisation = forms.ModelChoiceField(
        Organisation.objects.none(),
        label="Load it for",
        empty_label=None,
        help_text="A unit's dataset is its own. An authority's is open to its whole nation.",
    )
    file = forms.FileField(
        help_text="A GeoTIFF, a census grid as CSV, or polygons as GeoPackage, GeoJSON or zipped Shapefile. "
        "Any of them may be packed with zip or gzip."
    )
    field_order = ["organisation", "name", "source", "year", "file"]

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= forms.fields_for_model(Dataset, ["name", "source", "year"])
        self.order_fields(self.field_order)
        self.fields["organisation"].queryset = user.organisations_where_allowed(Action.LOAD_DATASET)  # type: ignore[attr-defined]
        limit = {"data-limit": settings.UPLOAD_LIMIT_BYTES, "data-refusal": upload_refusal()}
        self.fields["file"].widget.attrs |= limit


class LoadAgainForm(OptionsForm, VersionedForm):
    """If the import asked which field holds the population, that question comes first."""

    def __init__(self, *args: Any, choices: Sequence[Mapping[str, Any]] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.asks_for_field = bool(choices)
        if choices:
            totals = [(each["name"], f"{each['name']}: {in_words(each['total'])} in all") for each in choices]
            self.fields["field"] = forms.CharField(
                label="Which column holds the population?",
                required=False,  # The answer may be another layer, with other columns.
                max_length=200,
                widget=forms.RadioSelect(choices=totals),
                help_text="Compare each total with the population that the publisher states.",
            )
            self.order_fields(["field"])

    @property
    def rare(self) -> list[str]:
        return [name for name in super().rare if not (name == "field" and self.asks_for_field)]

    @property
    def has_rare_values(self) -> bool:
        return bool(self.errors) or not self.asks_for_field


class DesignationForm(VersionedForm):
    dataset = forms.ModelChoiceField(
        Dataset.objects.none(),
        label="Dataset that missions on a map must use",
        required=False,
        empty_label="None: the planner chooses",
    )
    adjacent_density = forms.ChoiceField(
        label="Density of the adjacent area that MUSRA takes from a map",
        choices=ADJACENT_DENSITIES,
        widget=forms.RadioSelect,
        help_text="The highest is the more cautious. SORA always takes the mean.",
    )

    def __init__(self, *args: Any, authority: Organisation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["dataset"].queryset = selectors.usable_by(authority)  # type: ignore[attr-defined]


class TileServerForm(VersionedForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= forms.fields_for_model(TileServer, ["url", "attribution", "max_zoom"])
