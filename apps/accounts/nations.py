"""A nation as people type it."""

import difflib

import pycountry
from django.core.exceptions import ValidationError

from apps.accounts.models import nations
from apps.core.text import fold

_ALSO_CALLED = {
    "britain": "GB",
    "great britain": "GB",
    "uk": "GB",
    "holland": "NL",
    "macedonia": "MK",
    "russia": "RU",
    "turkey": "TR",
}
"""Everyday names that ISO 3166 lacks."""


def nation_named(typed: str) -> str:
    """The two-letter code for a code or an English name. A near miss is suggested, and never assumed."""
    shown = dict(nations())
    known = _ALSO_CALLED | {_plain(name): code for code in shown for name in (code, shown[code])}
    for country in pycountry.countries:
        names = (country.alpha_3, country.name, getattr(country, "official_name", country.name))
        known |= dict.fromkeys(map(_plain, names), country.alpha_2)
    wanted = _plain(typed)
    if wanted in known:
        return known[wanted]
    near = [name for name in known if len(wanted) > 3 and wanted in name]
    near += difflib.get_close_matches(wanted, [name for name in known if len(name) > 3], cutoff=0.75)
    guesses = [f"{shown[code]} ({code})" for code in dict.fromkeys(known[name] for name in near)][:3]
    advice = f"Did you mean {' or '.join(guesses)}?" if guesses else "Give its English name or its code."
    raise ValidationError({"nation": f"No nation is called “{typed}”. {advice}"})


def _plain(name: str) -> str:
    return " ".join(fold(name).replace(".", "").split()).removeprefix("the ")
