"""Forecast distributions: their quantiles, their mixtures and joint draws from them."""

from ogive.engine.predictive.draws import joint_ranks
from ogive.engine.predictive.mixtures import mixture_quantiles, share_of_draws
from ogive.engine.predictive.quantiles import draw_quantiles, interpolate, sample_quantiles

__all__ = [
    "draw_quantiles",
    "interpolate",
    "joint_ranks",
    "mixture_quantiles",
    "sample_quantiles",
    "share_of_draws",
]
