"""A mission in another nation's airspace, sent to that nation's authority as a case of its own."""
