"""Fits the network that says what is left of a wave, and when it peaks.

It is the mean of six networks, each with two hidden layers of 48. It sees no dates, places or
populations. The quantiles are trained by pinball loss, and the chance of having peaked by log loss.
Logistic and Gompertz estimates of K and ti are left out of the inputs: they helped in two folds of
five, and by 0.3% overall.
"""

from training.waves.fitting import train

__all__ = ["train"]
