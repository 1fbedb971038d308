"""Where a flight goes and who lives there: flight files, volumes in true metres, and population."""
