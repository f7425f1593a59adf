"""All that is public, a line for each. `python -m tests.public.surface` rewrites the list."""

import dataclasses
import enum
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

from pydantic import BaseModel
from typer.main import get_command

import ogive.engine

LISTED = Path(__file__).with_name("surface.txt")
PACKAGES = ["ogive.engine", "ogive.series", "ogive.ingest"]


def signature(function):
    """Names, kinds and defaults. Annotations can change without harm to a caller."""
    found = inspect.signature(getattr(function, "_function", function))
    plain = [one.replace(annotation=one.empty) for one in found.parameters.values()]
    text = str(found.replace(parameters=plain, return_annotation=found.empty))
    return re.sub(r"array\(\[.*?\)|<.*?>", "...", text, flags=re.DOTALL)


def is_function(thing):
    return inspect.isfunction(thing) or inspect.ismethod(thing) or hasattr(thing, "_function")


def members(cls):
    for name in dir(cls):
        owner = next((base for base in cls.__mro__ if name in vars(base)), object)
        if not name.startswith("_") and owner.__module__.startswith("ogive"):
            yield name, getattr(cls, name, None)


def describe(path, thing):
    if not inspect.isclass(thing):
        yield path + (signature(thing) if is_function(thing) else "")
    elif issubclass(thing, BaseModel):
        yield from (f"{path}.{name}" for name in thing.model_fields)
    else:
        is_made = dataclasses.is_dataclass(thing) or issubclass(thing, tuple)
        yield path + (signature(thing) if is_made and not issubclass(thing, enum.Enum) else "")
        for name, member in members(thing):
            yield f"{path}.{name}" + (signature(member) if is_function(member) else "")


def exports(module):
    if hasattr(module, "__all__"):
        return module.__all__
    defined = r"^(?:def |class )?([A-Za-z]\w*)(?=[:(]| =)|^from .* import (\w+) as \2\b"
    found = re.findall(defined, Path(module.__file__).read_text(), re.MULTILINE)
    return [name for pair in found for name in pair if hasattr(module, name)]


def python_names():
    below = pkgutil.walk_packages(ogive.engine.__path__, "ogive.engine.")
    for name in [*PACKAGES, *(one.name for one in below if "._" not in one.name)]:
        module = importlib.import_module(name)
        for export in exports(module):
            yield from describe(f"{name}.{export}", getattr(module, export))


def http_names(document):
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield f"route {method.upper()} {path}"
            for parameter in operation.get("parameters", []):
                yield f"route {method.upper()} {path} {parameter['name']}"
    for name, schema in document["components"]["schemas"].items():
        yield from (f"field {name}.{field}" for field in schema.get("properties", []))


def command_names(command, path="ogive"):
    yield f"command {path}"
    for parameter in command.params:
        yield from (f"command {path} {flag}" for flag in parameter.opts + parameter.secondary_opts)
    for name, below in getattr(command, "commands", {}).items():
        yield from command_names(below, f"{path} {name}")


def surface(openapi):
    from ogive.cli.commands import app
    from ogive.settings import Settings
    from ogive.wording.warnings import WARNINGS

    return sorted(
        {
            *python_names(),
            *http_names(openapi),
            *command_names(get_command(app)),
            *(f"setting OGIVE_{name.upper()}" for name in Settings.model_fields),
            *(f"warning {code}" for code in WARNINGS),
        }
    )


def broken(promised, present):
    """The promised lines that are gone, or whose signature would refuse an earlier call."""
    now = {line.partition("(")[0]: line for line in present}
    return [line for line in promised if not _serves(line, now.get(line.partition("(")[0]))]


def _serves(old, new):
    if new is None or new == old or "(" not in old:
        return new is not None
    then, now = _parameters(old), _parameters(new)
    places = [[one for one in each if one.kind != one.KEYWORD_ONLY] for each in (then, now)]
    defaults = {one.name: one.default for one in now}
    return (
        [one.name for one in places[1]][: len(places[0])] == [one.name for one in places[0]]
        and all(one.name in defaults for one in then)
        and all(defaults[one.name] == one.default for one in then if one.default is not one.empty)
        and {one.name for one in now if one.default is one.empty} <= {one.name for one in then}
    )


def _parameters(line):
    function = eval(f"lambda {line[line.index('(') + 1 : -1]}: 0", {"inf": 1e999, "nan": ...})
    return list(inspect.signature(function).parameters.values())


if __name__ == "__main__":
    import tempfile

    from tests.processes import Server

    with tempfile.TemporaryDirectory() as folder:
        server = Server(f"sqlite:///{folder}/ogive.db", folder, workers=0)
        lines = surface(server.get("/openapi.json"))
        server.stop()
    if LISTED.exists() and (lost := broken(LISTED.read_text().splitlines(), lines)):
        raise SystemExit("These would break:\n" + "\n".join(lost))
    LISTED.write_text("\n".join(lines) + "\n")
