"""A nation's published choice of the values that the methods leave open."""
