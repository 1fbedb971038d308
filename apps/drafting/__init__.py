"""A national policy before it is published, and what it would change."""
