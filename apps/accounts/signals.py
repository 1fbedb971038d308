from django.dispatch import Signal

organisation_created = Signal()
"""Sent inside the creating transaction with `organisation` and `actor`, for apps above this one."""

organisation_renamed = Signal()
"""Sent inside the renaming transaction with `organisation`, for apps that keep a copy of its name."""
