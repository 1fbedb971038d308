"""A design's way from the manufacturer's answers to the authority's signature, and on to the units."""
