"""Daily work on any kind of case: assignment, comments, timeline, search and spreadsheets."""
