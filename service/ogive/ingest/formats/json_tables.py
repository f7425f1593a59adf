"""Finds the table in the shapes of JSON that publishers use, DHIS2's among them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from ogive.errors import InvalidInput
from ogive.ingest.dates.notations import recognise
from ogive.ingest.errors import NoTable, NotTheData
from ogive.ingest.formats.json_text import pointer_to
from ogive.ingest.grid import Cell, Grid, check_size
from ogive.ingest.options import LONGEST_NAME, ReadLimits
from ogive.wording.message import listing

Record = dict[str, Any]

_USUAL_HOLDERS = ("observations", "dataValues", "data", "records", "rows", "features", "value")
_SET_WIDE = ("period", "orgUnit", "attributeOptionCombo")
_DEEPEST_TABLE = 3
_MEMBERS_SEARCHED = 30


@dataclass(frozen=True)
class JsonTable:
    """Records are rows from 1. `pointer` leads to their array, if they lie in one."""

    grid: Grid
    has_header: bool
    pointer: str | None


def find_table(document: object, limits: ReadLimits) -> JsonTable:
    if _is_empty_reply(document):
        raise NotTheData("no_observations.empty_reply", pointer="")
    if found := _search(document, "", limits):
        return found
    raise NoTable("no_table.json", pointer="")


def _is_empty_reply(document: object) -> bool:
    """With nothing to report, DHIS2 sends no rows, or only the members that describe the set."""
    if not isinstance(document, dict):
        return False
    has_no_rows = [] in (document.get("dataValues"), document.get("rows"))
    return has_no_rows or document.keys() <= {*_SET_WIDE, "dataSet", "completeDate"}


def names_of(document: object) -> dict[str, str]:
    """The name of each id, from the `metaData` of a reply of DHIS2's analytics."""
    about = document.get("metaData") if isinstance(document, dict) else None
    items = about.get("items") or about.get("names") if isinstance(about, dict) else None
    names = {
        code: item.get("name") if isinstance(item, dict) else item
        for code, item in (items.items() if isinstance(items, dict) else ())
    }
    return {
        code: " ".join(name.split())[:LONGEST_NAME]
        for code, name in names.items()
        if isinstance(name, str) and name.strip()
    }


def _search(node: object, pointer: str, limits: ReadLimits) -> JsonTable | None:
    if pointer.count("/") > _DEEPEST_TABLE:
        return None
    if isinstance(node, list):
        return _in_array(node, pointer, limits)
    return _in_object(node, pointer, limits) if isinstance(node, dict) and node else None


def _all(items: object, kind: type) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(it, kind) for it in items)


def _in_array(items: list[Any], pointer: str, limits: ReadLimits) -> JsonTable | None:
    if _all(items, dict):
        return _of_records(items, pointer, limits)
    if _all(items, list):
        return JsonTable(Grid(map(_cells, items), limits), False, pointer)
    # The World Bank sends [paging, records].
    if len(items) == 2 and isinstance(items[0], dict) and isinstance(items[1], list):
        return _search(items[1], pointer_to(pointer, 1), limits)
    if items and isinstance(items[0], dict):
        at = pointer_to(pointer, [isinstance(item, dict) for item in items].index(False))
        raise InvalidInput("bad_json.not_an_object", pointer=at)
    return None


def _in_object(node: Record, pointer: str, limits: ReadLimits) -> JsonTable | None:
    if _all(node.get("dataValues"), dict):
        return _of_data_values(node, pointer, limits)
    for names, holder in (("headers", "rows"), ("columns", "rows"), ("columns", "data")):
        if isinstance(node.get(names), list) and _all(node.get(holder), list):
            header = [name.get("name") if isinstance(name, dict) else name for name in node[names]]
            grid = Grid(map(_cells, [header, *node[holder]]), limits, first_row=0)
            return JsonTable(grid, True, pointer_to(pointer, holder))
    for holder in _USUAL_HOLDERS:
        if found := _search(node.get(holder), pointer_to(pointer, holder), limits):
            return found
    if records := list(_keyed_records(node)):
        return _of_records(records, None, limits)
    nested = {key: value for key, value in node.items() if isinstance(value, dict | list)}
    if not nested:
        return _of_records([node], None, limits)
    return _only_table(nested, pointer, limits)


def _only_table(members: Record, pointer: str, limits: ReadLimits) -> JsonTable | None:
    """The one member that is a table. A small object of plain values is metadata."""
    tables = {}
    for key, member in islice(members.items(), _MEMBERS_SEARCHED):
        table = _search(member, pointer_to(pointer, key), limits)
        if table and len(table.grid) > 1 and (table.pointer or len(table.grid) > 2):
            tables[key] = table
    if len(tables) > 1 or (tables and len(members) > _MEMBERS_SEARCHED):
        raise InvalidInput("several_tables.json", names=listing(list(tables)), pointer=pointer)
    return next(iter(tables.values()), None)


def _keyed_records(node: Record) -> Iterator[Record]:
    """Objects keyed by date, by series or by column."""
    members = list(node.values())
    if _is_by_date(node):
        for day, value in node.items():
            yield {"date": day, **(value if isinstance(value, dict) else {"value": value})}
    elif all(isinstance(member, dict) and _is_by_date(member) for member in members):
        for name, member in node.items():
            yield from ({"series": name, **record} for record in _keyed_records(member))
    elif len(members) > 1 and all(_all(member, dict) for member in members):
        if len({frozenset(member[0]) for member in members}) == 1:
            for name, member in node.items():
                yield from ({"series": name, **record} for record in member)
    else:
        columns = {key: value for key, value in node.items() if _is_column(value)}
        if len(columns) > 1 and len(set(map(len, columns.values()))) == 1:
            rows = zip(*columns.values(), strict=True)
            yield from (dict(zip(columns, row, strict=True)) for row in rows)


def _is_by_date(node: Record) -> bool:
    return bool(node) and all(map(recognise, islice(node, 5)))


def _is_column(value: object) -> bool:
    return isinstance(value, list) and not any(isinstance(item, dict | list) for item in value)


def _of_data_values(node: Record, pointer: str, limits: ReadLimits) -> JsonTable:
    """A DHIS2 set may give the period and place once for all."""
    shared = {name: node[name] for name in _SET_WIDE if name in node}
    records = [shared | record for record in node["dataValues"]]
    return _of_records(records, pointer_to(pointer, "dataValues"), limits)


def _of_records(records: list[Record], pointer: str | None, limits: ReadLimits) -> JsonTable:
    flat = [_flatten(record) for record in records]
    names = list(dict.fromkeys(chain.from_iterable(flat)))
    check_size(limits, cells=len(names) * len(flat), columns=len(names))
    rows = (_cells([record.get(name) for name in names]) for record in flat)
    return JsonTable(Grid(chain([_shortened(names)], rows), limits, first_row=0), True, pointer)


def _flatten(record: Record, prefix: str = "") -> Record:
    if not prefix and dict not in map(type, record.values()):
        return record
    flat: Record = {}
    for key, value in record.items():
        name = prefix + key[:100]
        flat |= _flatten(value, f"{name}.") if isinstance(value, dict) else {name: value}
    return flat


def _shortened(names: list[str]) -> list[Cell]:
    """ArcGIS and GeoJSON wrap every record's fields in one member."""
    return [name.removeprefix("attributes.").removeprefix("properties.") for name in names]


def _cells(values: list[object]) -> list[Cell]:
    return [value if type(value) is str else _cell(value) for value in values]


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else value
    if isinstance(value, dict | list):
        return "[...]"
    return "" if value is None else str(value).lower()
