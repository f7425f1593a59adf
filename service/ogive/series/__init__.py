"""What a series is: its points and its calendar. Shared by reading, storing and analysing."""

from ogive.series.calendar import Frequency, Timeline, infer_frequency
from ogive.series.points import Kind, Points, Series

__all__ = ["Frequency", "Kind", "Points", "Series", "Timeline", "infer_frequency"]
