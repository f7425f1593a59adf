"""Any bytes are read or refused; a series survives any ordinary way of writing it down."""

import csv
import io
import json
from collections import Counter
from datetime import date, timedelta

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from ogive.errors import InvalidInput, TooLarge
from tests.ingest.reading import imported, read_file, workbook

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)

NAMES = ["date", "t", "value", "path", "series", "year", "month", "week", "day", "orgUnit", "Total"]
TEXTS = [
    *NAMES,
    *("", "", "0", "1", "53", "1.234", "1,5", "-", "NA", "1e400", "²", "2019", "2020", "43891"),
    *("2020-03-01", "2020-03-02", "01/02/2020", "31/02/20", "2020-W53", "2020-13", "Mar-20"),
    *("Jan", "Feb", "Mar", "SE 1", "0000-00-00", "9999999999999", '"', "#", '=""', "\x00", "é"),
]
texts = st.sampled_from(TEXTS) | st.text(max_size=6)
names = st.sampled_from([*NAMES, "1", "2", "*", "", "year,week", "2020"])
FURTHER = {
    "aggregate": ["sum", "count"],
    "period": ["day", "week", "month"],
    "total": ["All"],
    "zero": [[""], ["-"]],
    "absent": ["zero"],
    "through": ["2020-03-20", "0001-01-01"],
    "report_date_column": ["1", "2", "date"],
    "year": ["2020", "2019-20"],
    "date": ["2020-03-01", "x"],
    "calendar": ["buddhist"],
    "where_not": [["1:0"], ["2:"]],
    "week_system": ["cdc"],
}
further = st.lists(
    st.sampled_from([(name, value) for name, values in FURTHER.items() for value in values]),
    max_size=3,
).map(dict)
basic = st.fixed_dictionaries({"many": st.booleans()}) | st.fixed_dictionaries(
    {},
    optional={
        "many": st.booleans(),
        "date_column": names,
        "value_column": names,
        "path_column": names,
        "where": st.lists(st.tuples(names, texts).map(":".join), max_size=1),
        "date_format": st.sampled_from(["dmy", "ymd", "week", "excel", "%Y", "%d/%m/%y"]) | texts,
        "header_row": st.integers(0, 3),
    },
)
options = st.builds(dict.__or__, basic, further)
documents = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | texts | st.just("\ud800"),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(
            st.sampled_from([*TEXTS, "observations", "dataValues"]), inner, max_size=4
        )
    ),
    max_leaves=12,
)
SAMPLES = [
    b"Title\nseries;date;value\nA;13/03/2020;1.234,5\nB;14/03/2020;2\nTotal;;3\n",
    b"place,3/13/20,3/14/20,3/15/20\nA,1,2,3\nB,4,,6\n",
    b"series,sex,date,known,value\nA,F,2020-03-01,2020-03-02,1\nA,M,2020-03-04,2020-03-09,-\n",
    b"year,Jan,Feb,Mar\n2019,1,2,3\n2020,4,5,\n",
    b'{"observations":[{"date":"2020-03-01","value":1,"path":"a"}]}',
    "year\tweek\tvalue\n2014\t53\t1\n".encode("utf-16"),
]


def check_read_or_refused(data, chosen):
    try:
        reading = read_file(data, **chosen)
    except (InvalidInput, TooLarge) as problem:
        stored = [problem.detail, *map(str, problem.members.values())]
    else:
        stored = [reading.report.model_dump_json(), *(note.message for note in reading.warnings)]
        assert len(reading.series) == 1 or (reading.series and chosen["many"])
        for series in reading.series:
            points = series.points
            keys = list(zip(points.paths, points.positions, strict=True))
            assert keys
            assert keys == sorted(set(keys))
            assert (np.abs([points.positions, points.values]) <= 1e100).all()
            stored += [*series.key, *points.paths, points.label(points.positions.min())]
    assert b"\x00" not in "".join(stored).encode()


@st.composite
def damaged(draw, samples):
    data = bytearray(draw(st.sampled_from(samples)))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.integers(0, 4))] = draw(
            st.binary(max_size=3) | texts.map(str.encode)
        )
    return bytes(data)


@seeded
@given(st.binary(max_size=200) | damaged(SAMPLES), options)
def test_any_bytes(data, chosen):
    check_read_or_refused(data, chosen)


@seeded
@given(st.lists(st.lists(texts, max_size=4), max_size=5), st.sampled_from(",;\t"), options)
def test_any_table(rows, delimiter, chosen):
    check_read_or_refused("\n".join(map(delimiter.join, rows)), chosen)


@seeded
@given(documents, options)
def test_any_json(document, chosen):
    check_read_or_refused(json.dumps(document), chosen)


@settings(seeded, max_examples=15)
@given(damaged([workbook(S=[["date", "value"], [date(2020, 3, 1), 1]])]))
def test_any_damage_to_a_workbook(data):
    check_read_or_refused(data, {})


@seeded
@given(
    first=st.dates(date(1970, 1, 1), date(2060, 1, 1)),
    counts=st.lists(st.integers(0, 3000) | st.integers(0, 10**8), min_size=1, max_size=20),
    step=st.sampled_from([1, 7]),
    pattern=st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d %B %Y", "%d.%m.%Y %H:%M"]),
    group=st.sampled_from(["", ",", ".", " "]),
    delimiter=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    wide=st.booleans(),
)
def test_a_series_is_read_right_or_called_ambiguous(
    first, counts, step, pattern, group, delimiter, encoding, wide
):
    days = [first + timedelta(step * at) for at in range(len(counts))]
    dates = [day.strftime(pattern) for day in days]
    numbers = [f"{count:,}".replace(",", group) for count in counts]
    rows = [["series", *dates], ["Junín", *numbers]]
    if not wide:
        rows = [
            ["series", "fecha", "casos"],
            *zip(["Junín"] * len(days), dates, numbers, strict=True),
        ]
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows([["Informe"], *rows, ["Fuente: boletín"]])
    try:
        found = imported(stream.getvalue().encode(encoding))
    except InvalidInput as problem:
        found = problem.code
    expected = {("Junín",): dict(zip(map(str, days), counts, strict=True))}
    assert found in (expected, "ambiguous_date", "ambiguous_number")


cases = st.lists(
    st.tuples(st.sampled_from(["Hill", "Port"]), st.integers(0, 70), st.sampled_from("FM")),
    min_size=1,
    max_size=25,
)


def period_end(day, period):
    """By stepping on to a Saturday, or to the day before a first."""
    while (period == "week" and day.weekday() != 5) or (
        period == "month" and (day + timedelta(1)).day != 1
    ):
        day += timedelta(1)
    return day


@settings(seeded, max_examples=60)
@given(
    cases, st.sampled_from(["day", "week", "month"]), st.dates(date(2000, 1, 1), date(2024, 1, 1))
)
def test_cases_and_their_strata_give_the_same_counts(cases, period, first):
    cases = [(place, first + timedelta(days), sex) for place, days, sex in cases]
    counted = Counter((place, period_end(day, period)) for place, day, _ in cases)
    counted += Counter(("All", period_end(day, period)) for _, day, _ in cases)
    days = [day for _, day, _ in cases]
    span = range((max(days) - min(days)).days + 1)
    ends = {period_end(min(days) + timedelta(step), period) for step in span}
    expected = {(place,): {str(end): counted[place, end] for end in ends} for place, _ in counted}

    chosen = {"period": period, "week_system": "cdc", "total": "All"}
    listed = "".join(f"{place},{day},{sex}\n" for place, day, sex in cases)
    assert imported("series,onset,sex\n" + listed, aggregate="count", **chosen) == expected
    strata = "".join(
        f"{place},{day},{sex},{n}\n" for (place, day, sex), n in Counter(cases).items()
    )
    file = "series,onset,sex,cases\n" + strata
    assert imported(file, aggregate="sum", absent="zero", **chosen) == expected


@settings(seeded, max_examples=60)
@given(cases, st.data())
def test_each_edition_is_the_list_of_cases_as_it_was_known(cases, data):
    first = date(2022, 3, 1)
    rows = [
        (place, first + timedelta(days), first + timedelta(days + data.draw(st.integers(0, 9))))
        for place, days, _ in cases
    ]
    chosen = {"aggregate": "count", "period": "day", "total": "All", "date_column": "onset"}

    def file(known_by):
        lines = (",".join(map(str, row)) for row in rows if row[2] <= known_by)
        return "\n".join(["series,onset,reported", *lines])

    found = read_file(file(date.max), many=True, report_date_column="reported", **chosen).series
    day, said = data.draw(st.sampled_from([row[2] for row in rows])), {}
    for series in found:
        reports = series.source.reports
        for at, on, value in zip(reports.positions, reports.days, reports.values, strict=True):
            if on <= day.toordinal():
                said.setdefault(series.key, {})[series.points.label(at)] = value
    assert said == imported(file(day), through=day, **chosen)
