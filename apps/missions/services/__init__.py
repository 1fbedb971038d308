"""The planner's part, the commander's part, and the worker's part on a map."""
