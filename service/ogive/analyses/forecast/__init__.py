"""The run kinds `forecast` and `backtest`."""
