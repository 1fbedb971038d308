"""A manufacturer's aircraft, in numbered configurations."""
