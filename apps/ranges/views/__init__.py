"""The pages of ranges, flight logs and clearances."""
