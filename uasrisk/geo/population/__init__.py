"""Population data: importing it, assessing a mission against it, and drawing it."""
