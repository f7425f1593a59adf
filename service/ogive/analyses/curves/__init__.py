"""What the `fit` and `gls` kinds share."""
