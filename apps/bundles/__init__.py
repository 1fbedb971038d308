"""A case in one signed file, which anyone can check and recompute."""
