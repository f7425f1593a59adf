import importlib
import inspect
import pkgutil
import re

import pytest

import ogive.engine
from tests.public.surface import LISTED, PACKAGES, broken, exports, is_function, members, surface


@pytest.mark.parametrize("server", ["sqlite"], indirect=True)
def test_what_is_public_is_listed_and_nothing_listed_is_broken(server):
    listed, present = LISTED.read_text().splitlines(), surface(server.get("/openapi.json"))
    assert broken(listed, present) == []
    assert set(present) - set(listed) == set(), "run: python -m tests.public.surface"


@pytest.mark.parametrize(
    ("now", "is_broken"),
    [
        ("f(a, b=1, d=0, *, c=2, e=3)", False),
        ("f(a=0, b=1, c=2)", False),
        ("g(a, b=1, *, c=2)", True),
        ("f(a, d=0, b=1, *, c=2)", True),
        ("f(a, b=2, *, c=2)", True),
        ("f(a, *, b=1, c=2)", True),
        ("f(a, b=1, *, c=2, d)", True),
        ("f(a, b=1)", True),
    ],
)
def test_a_signature_may_only_gain_optional_arguments(now, is_broken):
    assert bool(broken(["f(a, b=1, *, c=2)"], [now])) == is_broken


def exported_functions():
    below = pkgutil.iter_modules(ogive.engine.__path__, "ogive.engine.")
    for module in map(importlib.import_module, [*PACKAGES, *(one.name for one in below)]):
        for thing in (getattr(module, name) for name in exports(module)):
            found = dict(members(thing)).values() if inspect.isclass(thing) else [thing]
            yield from filter(is_function, found)


def test_the_docstring_of_each_export_explains_every_argument():
    unexplained = {
        f"{function.__module__}.{function.__qualname__}: {name}"
        for function in exported_functions()
        for name in inspect.signature(function).parameters
        if name != "self" and not re.search(rf"`{name}\b", inspect.getdoc(function) or "")
    }
    assert sorted(unexplained) == []
