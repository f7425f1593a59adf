"""What the forecast and backtest run kinds are made of."""
