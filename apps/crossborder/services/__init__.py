"""One module for the unit's part, and one for the host's."""
