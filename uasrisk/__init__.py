"""Risk calculations for unmanned aircraft. A plain library: nothing here imports Django."""

__version__ = "0.2.0"
