from django.dispatch import Signal

design_renamed = Signal()
"""Sent inside the renaming transaction with `design` and `actor`. A receiver may refuse it by raising."""
