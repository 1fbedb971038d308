from typing import Any

from django import forms

from apps.accounts.forms import RecipientChoice
from apps.accounts.models import Organisation
from apps.core.forms import YesNoField, text_area
from apps.crossborder import selectors
from apps.missions.models import Mission


class HostChoice(RecipientChoice):
    def name_of(self, organisation: Organisation) -> str:
        return f"{organisation.get_nation_display()}: {organisation}"


class HostForm(forms.Form):
    def __init__(self, *, mission: Mission, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["authority"] = HostChoice(
            selectors.hosts_for(mission), label="Authority of the host nation"
        )


class QuestionForm(forms.Form):
    text = text_area("Your question")


class AnswerForm(forms.Form):
    text = text_area("Your answer")


class RecognitionForm(forms.Form):
    recognised = YesNoField(
        label="Do you recognise the home authority's verification?",
        help_text="If not, MUSRA gives the design scores of 0, and no credit for a parachute or detect and avoid.",
    )
    reason = text_area("Reason", help_text="Printed on the decision.")
