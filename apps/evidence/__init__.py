"""The files behind a case."""
