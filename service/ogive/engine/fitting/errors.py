"""The former path of `ogive.engine.fitting.arma`."""

from ogive.engine.fitting.arma import Arma, Order, fit_arma, periods_between

__all__ = ["Arma", "Order", "fit_arma", "periods_between"]
