"""Assessments, signing keys, and the signed PDF that is a decision."""
