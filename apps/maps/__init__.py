"""Population datasets, and the map on which shapes are drawn and shown."""
