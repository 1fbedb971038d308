from typing import Any

from django import forms
from django.conf import settings
from django.core.validators import RegexValidator

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.core.forms import NumberField, VersionedForm
from apps.core.limits import upload_refusal
from apps.maps import selectors
from apps.maps.models import Dataset, TileServer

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
    field = forms.CharField(
        label="Column with the population", required=False, max_length=200, help_text="If there are several."
    )
    layer = forms.CharField(
        required=False, max_length=200, help_text="Of a GeoPackage or archive with several."
    )
    band = forms.IntegerField(required=False, min_value=1, help_text="Of a GeoTIFF with several.")
    nodata_value = NumberField(
        label="Number that stands for no value",
        required=False,
        help_text="Such as −200, if the file does not declare it.",
    )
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

    RARE = ["crs", "field", "layer", "band", "nodata_value", "cell_size", "anchor", "decimal_mark"]

    @property
    def has_rare_values(self) -> bool:
        return any(self[name].value() not in ("", None) for name in self.RARE)


class LoadForm(OptionsForm):
    organisation = forms.ModelChoiceField(
        Organisation.objects.none(),
        label="Load it for",
        empty_label=None,
        help_text="A unit's dataset is its own. An authority's is open to its whole nation.",
    )
    file = forms.FileField(
        help_text="A GeoTIFF, a census grid as CSV, or polygons as GeoPackage, GeoJSON or zipped Shapefile."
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
    has_rare_values = True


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
