"""The OpenAPI document. What routes read for themselves is described here."""

from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel, TypeAdapter

from ogive.analyses import RUN_REQUEST
from ogive.api.access import PUBLIC_PATHS
from ogive.api.problems import MEDIA_TYPE
from ogive.api.schemas import AlertPatch, ProblemOut, RunPatch, SeriesIn, SeriesPatch
from ogive.api.typed_replies import REFERENCE, type_replies

Json = dict[str, Any]

ALSO_CSV: dict[int | str, Json] = {200: {"content": {"text/csv": {"schema": {"type": "string"}}}}}

_FILE = {"type": "string", "format": "binary"}
_OBSERVATIONS = {
    "type": "object",
    "required": ["observations"],
    "properties": {
        "observations": {
            "type": "array",
            "items": {
                "type": "object",
                "description": "With either `date` or `t`. A null value is a missing one.",
                "required": ["value"],
                "properties": {
                    "date": {"type": "string", "format": "date"},
                    "t": {"type": "number"},
                    "value": {"type": ["number", "null"]},
                    "path": {"type": "string"},
                },
            },
        }
    },
}
_SECURITY: dict[str, Json] = {
    "bearer": {"type": "http", "scheme": "bearer"},
    "header": {"type": "apiKey", "in": "header", "name": "X-API-Key"},
    "basic": {"type": "http", "scheme": "basic", "description": "Any name; the key as password."},
}


def query_parameters(model: type[BaseModel]) -> Json:
    fields = model.model_json_schema()["properties"]
    return {
        "parameters": [
            {"name": name, "in": "query", "description": schema["description"], "schema": schema}
            for name, schema in fields.items()
        ]
    }


def json_body(schema: str, examples: Mapping[str, object]) -> Json:
    content = {
        "schema": {"$ref": REFERENCE.format(model=schema)},
        "examples": {name: {"value": value} for name, value in examples.items()},
    }
    return {"requestBody": {"required": True, "content": {"application/json": content}}}


def file_body(examples: Mapping[str, object]) -> Json:
    """`examples` by media type."""
    content: Json = {
        media_type: {
            "schema": _OBSERVATIONS if media_type == "application/json" else {"type": "string"},
            "example": example,
        }
        for media_type, example in examples.items()
    }
    content["application/octet-stream"] = {"schema": _FILE}
    content["multipart/form-data"] = {
        "schema": {"type": "object", "required": ["file"], "properties": {"file": _FILE}}
    }
    return {"requestBody": {"required": True, "content": content}}


def describe(app: FastAPI) -> Json:
    document = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=app.routes
    )
    schemas = document["components"]["schemas"]
    bodies: dict[str, TypeAdapter[Any]] = {
        "SeriesIn": TypeAdapter(SeriesIn),
        "SeriesPatch": TypeAdapter(SeriesPatch),
        "AlertPatch": TypeAdapter(AlertPatch),
        "RunPatch": TypeAdapter(RunPatch),
        "RunRequest": RUN_REQUEST,
        "ProblemOut": TypeAdapter(ProblemOut),
    }
    for name, adapter in bodies.items():
        schema = adapter.json_schema(ref_template=REFERENCE)
        schemas.update(schema.pop("$defs", {}) | {name: schema})
    del schemas["HTTPValidationError"], schemas["ValidationError"]

    document["paths"] = type_replies(document["paths"], schemas)
    problem = {
        "description": "A problem",
        "content": {MEDIA_TYPE: {"schema": {"$ref": REFERENCE.format(model="ProblemOut")}}},
    }
    for path, operations in document["paths"].items():
        for operation in operations.values():
            operation["responses"].pop("422", None)
            operation["responses"] |= {"4XX": problem, "5XX": problem}
            if path not in PUBLIC_PATHS:
                operation["security"] = [{}, *({name: []} for name in _SECURITY)]
    document["components"]["securitySchemes"] = _SECURITY
    return document
