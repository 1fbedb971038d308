from django.dispatch import Signal

organisation_created = Signal()
"""Sent inside the creating transaction with `organisation` and `actor`, for apps above this one."""
