"""The pages and API of an organisation's library, and what a new revision means for the cases that cite it."""
