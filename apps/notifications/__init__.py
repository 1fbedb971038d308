"""Tells people that something waits for them: in the app, and by email where that is set up."""
