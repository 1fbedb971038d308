"""People, their organisations, and what each role may do."""
