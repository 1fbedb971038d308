"""Runs an installation on one machine: the embedded servers, then web, worker and scheduler."""
