"""Refusals after which the reader tries a workbook's other sheets."""

from ogive.errors import InvalidInput


class NotTheData(InvalidInput):
    """The table has no dates or values to read, so it may be a cover sheet or a legend."""


class NoTable(NotTheData):
    """There is no table at all. Any other sheet's refusal is more useful than this one."""
