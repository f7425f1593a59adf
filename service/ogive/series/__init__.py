"""What a series is: its points, calendar and meaning. Shared by reading, storing and analysing."""

from ogive.series.calendar import Frequency, Timeline, infer_frequency
from ogive.series.meaning import Series
from ogive.series.points import Kind, Points

__all__ = ["Frequency", "Kind", "Points", "Series", "Timeline", "infer_frequency"]
