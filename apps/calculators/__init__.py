"""The engine's calculators, with no case behind them."""
