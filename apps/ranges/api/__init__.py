"""The API of ranges, flight logs and clearances."""
