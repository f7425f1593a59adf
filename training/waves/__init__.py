"""Fits the network that says what is left of a wave, and when it peaks."""

from training.waves.fitting import train

__all__ = ["train"]
