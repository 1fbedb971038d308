"""A case's answers, and the evidence attached to them."""
