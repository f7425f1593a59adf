"""Forecast distributions: their quantiles, their mixtures and joint draws from them."""

from ogive.engine.predictive.draws import joint_draws, joint_ranks, paired
from ogive.engine.predictive.mixtures import mixture_quantiles, share_of_draws
from ogive.engine.predictive.quantiles import draw_quantiles, interpolate, sample_quantiles

__all__ = [
    "draw_quantiles",
    "interpolate",
    "joint_draws",
    "joint_ranks",
    "mixture_quantiles",
    "paired",
    "sample_quantiles",
    "share_of_draws",
]
