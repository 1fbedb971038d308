from typing import Any, cast

from django import forms
from django.db import models
from django.utils.text import capfirst

from apps.accounts.forms import acting_for
from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.core.forms import DateInput, VersionedForm, YesNoField, asked_when, needed, text_area
from apps.decisions.forms import RulingForm
from apps.maps import selectors as maps
from apps.maps.forms import ShapesField
from apps.maps.shapes import Shapes
from apps.missions import map_report, selectors, starting
from apps.missions.choices import DANGEROUS_GOODS
from apps.missions.models import Mission
from apps.missions.topics import BASICS, Ask, Topic, model_field
from apps.verifications import selectors as verifications
from apps.verifications.models import Verification


class DesignChoice(forms.ModelChoiceField[Verification]):
    def label_from_instance(self, obj: Verification) -> str:
        return (
            f"{obj.configuration}, by {obj.organisation} (verified until {obj.decision.valid_until:%d %b %Y})"
        )


def _dataset_field(unit: Organisation, common: dict[str, Any]) -> forms.Field:
    datasets, help_text = maps.usable_by(unit), ""
    if designated := maps.designated(unit.nation):
        datasets, help_text = datasets.filter(pk=designated.pk), "The national policy designates this one."
    elif not datasets:
        help_text = "Your unit has none yet. Load one under Population first."
    empty_label = None if len(datasets) == 1 else "Choose one"
    options: dict[str, Any] = common | {"help_text": help_text, "empty_label": empty_label}
    return forms.ModelChoiceField(datasets, **options)


def _form_field(ask: Ask, units: list[Organisation]) -> forms.Field:
    """Nothing is required here: the service knows which branches are open, and names what is missing."""
    source = model_field(ask.name)
    common: dict[str, Any] = {
        "label": capfirst(source.verbose_name),
        "help_text": source.help_text,
        "required": False,
    }
    field: Any
    if isinstance(source, models.BooleanField):
        field = YesNoField(**common)
    elif ask.name == "dataset":
        field = _dataset_field(units[0], common)
    elif ask.name == "shapes":
        field = ShapesField(keep_unused=True, **common)
    elif isinstance(source, models.ForeignKey):
        field = DesignChoice(verifications.valid_for(*units), **common)
    elif ask.name == "dangerous_goods_classes":
        widget = forms.CheckboxSelectMultiple
        field = forms.TypedMultipleChoiceField(choices=DANGEROUS_GOODS, coerce=int, widget=widget, **common)
    elif source.choices:
        field = source.formfield(widget=forms.RadioSelect, choices=source.choices, **common)
    elif isinstance(source, models.DateField):
        field = source.formfield(widget=DateInput, **common)
    else:
        field = source.formfield(**common)
    field = field if ask.optional else needed(field)
    return asked_when(field, ask.when, ask.equals) if ask.when else cast(forms.Field, field)


class TopicForm(VersionedForm):
    def __init__(self, *, topic: Topic, mission: Mission, **kwargs: Any) -> None:
        kwargs["initial"] = {
            name: model_field(name).value_from_object(mission) for name in [*topic.names, "version"]
        }
        super().__init__(**kwargs)
        self.fields.update(
            {ask.name: _form_field(ask, [mission.organisation]) for ask in topic.for_method(mission)}
        )


class FlightForm(TopicForm):
    """The editor carries the notes on its files along with the shapes."""

    def __init__(self, *, mission: Mission, **kwargs: Any) -> None:
        super().__init__(mission=mission, **kwargs)
        del self.fields["shape_notes"]
        self.initial["shapes"] = Shapes(mission.shapes, mission.shape_notes)
        widget, offered = self.fields["shapes"].widget, list(self.fields["dataset"].queryset)  # type: ignore[attr-defined]
        chosen = [
            each for each in offered if len(offered) == 1 or str(each.pk) == str(self["dataset"].value())
        ]
        widget.datasets, widget.dataset_field, widget.dataset = offered, "dataset", next(iter(chosen), None)
        widget.limit_per_km2 = map_report.last_limit(mission)

    def clean(self) -> None:
        if (shapes := self.cleaned_data.get("shapes")) is not None:
            self.cleaned_data |= {
                "shapes": [shape.model_dump() for shape in shapes],
                "shape_notes": shapes.notes,
            }


class MissionForm(forms.Form):
    def __init__(self, *, user: User, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        units = list(user.organisations_where_allowed(Action.PLAN))
        self.fields["organisation"] = acting_for(user, Action.PLAN, "Unit")
        self.fields.update({ask.name: _form_field(ask, units) for ask in BASICS.asks})
        for name, records in (
            ("scenario", verifications.scenarios_visible_to(user)),
            ("like", selectors.visible_to(user)),
        ):
            self.fields[name] = forms.ModelChoiceField(records, required=False, widget=forms.HiddenInput)
        scenario, like = self._linked("scenario"), self._linked("like")
        self.initial.update(starting.basics(scenario, like))

    def _linked(self, name: str) -> Any:
        """The record that the page's address names, if the user may see it."""
        try:
            return self.fields[name].clean(self.initial.get(name))
        except forms.ValidationError:
            self.initial.pop(name)
            return None

    def clean(self) -> None:
        """A choice that is left out takes its default, as it does in the API."""
        for name in ("method", "ground_from"):
            if self.cleaned_data.get(name) == "":
                del self.cleaned_data[name]


class AuthoriseForm(RulingForm):
    conditions = text_area("Further conditions", required=False, help_text="One on each line.")
    reason = text_area("Remarks", required=False, help_text="Printed on the decision.")
