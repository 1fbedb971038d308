from django import forms

from apps.core.forms import text_area


class RulingForm(forms.Form):
    """Names the assessment that the signer read, so that nobody signs another."""

    assessment = forms.UUIDField(widget=forms.HiddenInput)


class RefusalForm(RulingForm):
    reason = text_area("Reasons", help_text="Printed on the decision.")


class KeyForm(forms.Form):
    file = forms.FileField(label="PKCS#12 file", help_text="Its name usually ends in .p12 or .pfx.")
    password = forms.CharField(
        label="Password of the file",
        required=False,
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "off"}),
    )
