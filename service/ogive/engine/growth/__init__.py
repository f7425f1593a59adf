"""How fast the recent counts have grown or fallen.

>>> from ogive.engine.growth import recent_growth
>>> found = recent_growth([50, 48, 52, 100, 200, 400, 800])
>>> found.trend, round(found.doubling_time, 1)
('up', 1.0)
"""

from ogive.engine.growth._recent import Growth, Trend, recent_growth

__all__ = ["Growth", "Trend", "recent_growth"]
