"""Where each role lands: the work that waits for it."""
