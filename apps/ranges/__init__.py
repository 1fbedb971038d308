"""Ranges, flight logs, and the clearance of a sortie on a range."""
