"""The pages: those about one case, its spreadsheets, and those across cases."""
