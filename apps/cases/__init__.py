"""What a design verification and a mission have in common: a reference, a status, and moves between statuses."""
