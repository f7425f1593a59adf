"""The run kinds `fit` and `gls`: growth curves."""
