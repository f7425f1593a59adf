"""Noticing an outbreak: each count against what was expected before it came.

>>> from ogive.engine.detection import detect
>>> found = detect([9, 12, 8, 11, 10, 13, 9, 10, 11, 40])
>>> found.alarm[-2:].tolist()
[False, True]
"""

from ogive.engine.detection._alarms import Detection, detect

__all__ = ["Detection", "detect"]
