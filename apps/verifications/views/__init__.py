"""One module for each party's pages."""
