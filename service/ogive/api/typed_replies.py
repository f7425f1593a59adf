"""Gives each operation in the OpenAPI document one media type, and each table its own rows."""

from collections.abc import Container, Iterator
from copy import deepcopy
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from ogive.analyses import ANALYSES
from ogive.api.csv_suffix import SUFFIX
from ogive.api.rows import ROWS
from ogive.api.rows.dhis2 import DataValueSet
from ogive.api.rows.forecasts import SeriesForecastRow
from ogive.api.table_view import FORMATS_OF, TABLES_OF

Json = dict[str, Any]

REFERENCE = "#/components/schemas/{model}"

_JSON, _CSV = "application/json", "text/csv"
_CSV_FORMATS = ("csv", "hubverse")
_ANY_TABLE = "{table}"


def type_replies(paths: Json, schemas: Json) -> Json:
    """The `paths`, with one for each CSV reply and each table. It adds to the `schemas`."""
    models: list[type[BaseModel]] = [*ROWS.values(), SeriesForecastRow, DataValueSet]
    found = models_json_schema([(one, "validation") for one in models], ref_template=REFERENCE)
    schemas.update(found[1]["$defs"])
    schemas["ForecastsOut"]["properties"]["rows"]["items"] = _reference(SeriesForecastRow.__name__)
    typed = {}
    for path, operations in paths.items():
        typed[path], read = operations, operations.get("get", {})
        if _CSV in _content(read):
            if path.endswith(_ANY_TABLE):
                typed |= _for_each_table(path, read, schemas, taken=paths)
            typed[path + SUFFIX] = {"get": _csv_only(read)}
            operations["get"] = _json_only(read)
    return typed


def _json_only(operation: Json) -> Json:
    copy = deepcopy(operation)
    content, choice = _content(copy), _parameter(copy, "format")
    del content[_CSV]
    choice["schema"]["enum"] = [one for one in choice["schema"]["enum"] if one not in _CSV_FORMATS]
    note = f"CSV is described under this path with `{SUFFIX}` added; `format=csv` gives the same."
    choice["description"] = f"{choice.get('description', '')} {note}".strip()
    if "dhis2" in choice["schema"]["enum"]:
        either = [content[_JSON]["schema"], _reference(DataValueSet.__name__)]
        content[_JSON]["schema"] = {"anyOf": either}
    return copy


def _csv_only(operation: Json) -> Json:
    copy = _variant(operation, f"{operation['operationId']}_csv", _CSV_FORMATS)
    copy["summary"] += " as CSV"
    del _content(copy)[_JSON]
    choice = _parameter(copy, "format")["schema"]
    choice |= {"enum": [one for one in choice["enum"] if one in _CSV_FORMATS], "default": "csv"}
    return copy


def _for_each_table(
    path: str, operation: Json, schemas: Json, *, taken: Container[str]
) -> Iterator[tuple[str, Json]]:
    """`read_run_table`, which gives a `RunTableOut`, becomes `read_run_weights` and the others."""
    general = _content(operation)[_JSON]["schema"]["$ref"].rpartition("/")[2]
    for table, row in ROWS.items():
        if (own_path := path.replace(_ANY_TABLE, table)) in taken:
            continue
        name = general.replace("Table", table.title().replace("_", ""))
        schemas[name] = deepcopy(schemas[general]) | {"title": name}
        schemas[name]["properties"]["rows"]["items"] = _reference(row.__name__)
        copy = _variant(operation, operation["operationId"].replace("table", table), ("json",))
        copy["parameters"] = [one for one in copy["parameters"] if _applies(one["name"], table)]
        copy["responses"]["200"]["content"] = {_JSON: {"schema": _reference(name)}}
        kinds = [kind for kind, analysis in ANALYSES.items() if table in analysis.tables]
        copy |= {"tags": ["tables"], "summary": ANALYSES[kinds[0]].tables[table]}
        yield own_path, {"get": copy}


def _applies(parameter: str, table: str) -> bool:
    if parameter in ("model", "target"):
        return parameter in ROWS[table].model_fields
    return parameter not in ("table", "format") and table in TABLES_OF.get(parameter, [table])


def _variant(operation: Json, name: str, formats: tuple[str, ...]) -> Json:
    """A copy, without the parameters that none of these `formats` takes."""
    copy: Json = deepcopy(operation) | {"operationId": name}
    copy["parameters"] = [
        one
        for one in copy["parameters"]
        if set(formats) & set(FORMATS_OF.get(one["name"], formats))
    ]
    return copy


def _content(operation: Json) -> Json:
    content: Json = operation.get("responses", {}).get("200", {}).get("content", {})
    return content


def _parameter(operation: Json, name: str) -> Json:
    found: Json = next(one for one in operation["parameters"] if one["name"] == name)
    return found


def _reference(name: str) -> Json:
    return {"$ref": REFERENCE.format(model=name)}
