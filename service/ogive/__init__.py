"""Ogive fits growth curves to running totals and forecasts them."""

__version__ = "0.2.0"
