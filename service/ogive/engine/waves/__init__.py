"""The waves of a series of counts, and the size and peak of the one under way.

>>> from ogive.engine.waves import find_waves
>>> weeks = [2, 9, 40, 95, 60, 21, 6, 2, 1, 3, 2, 12, 45, 130]
>>> [(w.start, w.peak, w.finished) for w in find_waves(range(14), weeks, days_per_step=7)]
[(0.0, 3.0, True), (9.0, None, False)]
"""

from ogive.engine.waves.finding import Wave, find_waves
from ogive.engine.waves.prediction import LEVELS, WaveForecast, forecast_wave, weekly_counts

__all__ = ["LEVELS", "Wave", "WaveForecast", "find_waves", "forecast_wave", "weekly_counts"]
