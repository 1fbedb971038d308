"""`uasrisk.archive`, under the name that it had in the first release."""

from uasrisk.archive import MAGIC, MAX_MEMBERS, Archive, open_archive

__all__ = ["MAGIC", "MAX_MEMBERS", "Archive", "open_archive"]
