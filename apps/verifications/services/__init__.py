"""One module for each party's part in a verification."""
