"""One module for the planner's part, and one for the commander's."""
