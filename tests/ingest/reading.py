"""Reads a file given as text, and shows the outcome in a form that is easy to state."""

import io
from datetime import date

import openpyxl
import pytest

from ogive.errors import Problem
from ogive.ingest import ReadLimits, ReadOptions, read


def read_file(content, *, many=False, limits=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read(data, ReadOptions(**options), many=many, limits=limits or ReadLimits())


def pairs(series):
    points = series.points
    times = [
        date.fromordinal(int(at)).isoformat() if points.dated else at for at in points.positions
    ]
    return dict(zip(times, points.values.tolist(), strict=True))


def values(content, **options):
    (series,) = read_file(content, **options).series
    return pairs(series)


def imported(content, **options):
    return {series.key: pairs(series) for series in read_file(content, many=True, **options).series}


def warnings(content, **options):
    return [notice.code for notice in read_file(content, **options).warnings]


def refusal(content, code, **options):
    with pytest.raises(Problem) as caught:
        read_file(content, **options)
    assert caught.value.code == code, caught.value.detail
    return caught.value


def workbook(*, merged=(), **sheets):
    """Each sheet is a list of rows, or a mapping from cell names to values."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        if isinstance(rows, dict):
            for place, value in rows.items():
                sheet[place] = value
        else:
            for row in rows:
                sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
