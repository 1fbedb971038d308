"""A unit's mission, from its description to the commander's signature."""
