"""An organisation's documents, their pages, and the files behind a case."""
