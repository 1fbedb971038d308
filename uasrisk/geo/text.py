"""`uasrisk.text`, under the name that it had in the first release."""

from uasrisk.text import decode, label, mend, naming, number, open_text

__all__ = ["decode", "label", "mend", "naming", "number", "open_text"]
