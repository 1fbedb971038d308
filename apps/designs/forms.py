from typing import Any

from django import forms

from apps.accounts.forms import acting_for
from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.core.forms import VersionedForm, YesNoField
from apps.designs.models import Configuration, DesignKind


class ConfigurationForm(forms.ModelForm[Configuration]):
    class Meta:
        model = Configuration
        fields = Configuration.FIELDS

    has_daa = YesNoField(label="Does it carry a detect-and-avoid system?")


class ChangeConfigurationForm(VersionedForm, ConfigurationForm):
    pass


class DesignForm(ConfigurationForm):
    name = forms.CharField(label="Name of the design", max_length=120)

    kind = forms.ChoiceField(
        label="What is it?",
        choices=DesignKind.choices,
        initial=DesignKind.AIRCRAFT,
        required=False,
        widget=forms.RadioSelect,
        help_text="For a component, describe below the largest and fastest aircraft that it is made for. Once it is "
        "approved, other manufacturers see its verified figures, and never your evidence.",
    )

    def clean_kind(self) -> str:
        return str(self.cleaned_data["kind"] or DesignKind.AIRCRAFT)

    def __init__(self, *, user: User, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["organisation"] = acting_for(user, Action.APPLY, "Manufacturer")
        self.order_fields(["organisation", "name", "kind"])
