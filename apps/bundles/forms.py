from typing import Any

from django import forms

from apps.accounts.forms import acting_for
from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.bundles.models import EvidenceChoice
from apps.core.forms import DateInput, text_area


class ExportForm(forms.Form):
    evidence = forms.ChoiceField(label="Evidence to include", choices=EvidenceChoice.choices)


class ActingForm(forms.Form):
    """Sent in the name of an organisation in which the user may do `action`."""

    action: Action

    def __init__(self, *, user: User, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["organisation"] = acting_for(user, self.action, "For")
        self.order_fields(["organisation"])


class CheckpointForm(ActingForm):
    action = Action.OVERSEE


class KeptCheckpointForm(CheckpointForm):
    file = forms.FileField(label="Checkpoint file", help_text="The zip, as you downloaded it.")


class ImportForm(ActingForm):
    action = Action.SEE_SUBMISSIONS
    file = forms.FileField(
        label="Case bundle", help_text="The zip, as it was exported. It need not hold the evidence."
    )


class NoticeForm(ActingForm):
    action = Action.APPROVE
    file = forms.FileField(label="Notice", help_text="The signed PDF, as the other authority issued it.")


class TrustForm(ActingForm):
    action = Action.APPROVE
    name = forms.CharField(label="Name of the authority", max_length=200)
    file = forms.FileField(
        label="Its certificates",
        help_text="The .pem file from its page in its own Skycase. Get it from the authority itself, "
        "never from whoever sends you a bundle.",
    )


class RecognitionForm(forms.Form):
    policy = forms.UUIDField(widget=forms.HiddenInput)
    valid_until = forms.DateField(widget=DateInput, help_text="No later than the original.")
    conditions = text_area(
        "Further conditions", required=False, help_text="One on each line. The original's always apply."
    )
    reason = text_area("Reasons", required=False, help_text="Printed on the decision.")
