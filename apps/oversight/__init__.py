"""The competent authority's view of the audit trail."""
