"""The audit trail: one hash chain of events for each case, design configuration and organisation."""
