"""The pages of datasets and of the tile server, and what the maps themselves ask for."""
