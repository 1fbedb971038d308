from django.dispatch import Signal

case_moved = Signal()
"""Sent inside a move's transaction with `case`, `actor`, `verb` and `obj`, for apps above the case's own."""
