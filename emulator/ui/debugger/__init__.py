"""The debugger: its commands, and the stepping behind them."""
