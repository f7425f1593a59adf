"""Estimating a curve, and saying how far the estimate can be trusted."""
