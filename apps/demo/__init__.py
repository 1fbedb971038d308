"""Fictional organisations and cases, for trying Skycase and for its tests."""
