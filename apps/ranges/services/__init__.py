"""One module for each job: ranges, flight logs, preparing a clearance, simulating it and ruling on it."""
