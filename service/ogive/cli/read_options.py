"""A flag for every option of the file reader, so that the command line and the API stay alike."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, get_origin

import typer

from ogive.ingest import ReadOptions


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command gets the flags that were given in its parameter `read_options`."""

    @wraps(command)
    def gathering(**arguments: object) -> None:
        flags = {name: arguments.pop(name) for name in ReadOptions.model_fields}
        given = {name: value for name, value in flags.items() if value is not None}
        command(read_options=given, **arguments)

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "read_options"]
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                (list[str] if get_origin(field.annotation) is list else str) | None,
                typer.Option(help=field.description, rich_help_panel="Reading the file"),
            ],
        )
        for name, field in ReadOptions.model_fields.items()
    ]
    gathering.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    gathering.__annotations__ = {p.name: p.annotation for p in (*own, *added)}
    return gathering
