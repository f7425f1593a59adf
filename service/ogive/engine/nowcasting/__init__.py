"""Completing recent counts, with the reporting delays that a series' own editions show.

An edition is the series as it was known on one day, which the literature also calls a vintage.

>>> from math import nan
>>> from ogive.engine.nowcasting import nowcast
>>> editions = [
...     [900, 800, 500, nan, nan, nan],
...     [900, 1000, 800, 500, nan, nan],
...     [900, 1000, 1000, 800, 500, nan],
...     [900, 1000, 1000, 1000, 800, 500],
... ]
>>> nowcast(editions).completed.round(-2).tolist()
[1000.0, 1000.0]
"""

from ogive.engine.nowcasting._cliff import looks_incomplete
from ogive.engine.nowcasting._nowcast import nowcast, nowcast_origins
from ogive.engine.nowcasting._steps import Nowcast
from ogive.engine.nowcasting._triangle import steps_read

__all__ = ["Nowcast", "looks_incomplete", "nowcast", "nowcast_origins", "steps_read"]
