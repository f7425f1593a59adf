"""Bytes to observations: encodings, separators, dates, periods and layouts."""

from ogive.ingest.options import ReadLimits, ReadOptions
from ogive.ingest.reader import read
from ogive.ingest.reading import FoundSeries, Reading, ReadReport

__all__ = ["FoundSeries", "ReadLimits", "ReadOptions", "ReadReport", "Reading", "read"]
