import importlib
import inspect
import pkgutil
import re

import pytest

import ogive.engine
from tests.public.surface import LISTED, PACKAGES, broken, exports, is_function, members, surface

# Words that tell nothing of an argument.
FILLERS = {
    *("a", "an", "and", "are", "as", "is", "it", "its", "of", "or", "the", "this", "to", "with"),
    *("also", "args", "argument", "arguments", "parameter", "see", "takes", "todo", "uses"),
}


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


def explains(docstring, name, functions):
    """Whether a sentence names the argument and says something of it.

    It needs a telling word for each name that it quotes, or else must refer to one of `functions`
    that has the argument and explains it.
    """
    for sentence in " ".join((docstring or "").split()).split(". "):
        quoted = set(re.findall(r"`(.*?)`", sentence))
        if name not in quoted:
            continue
        if reference := re.search(r"\bas (?:in|for) `(\w+)`", sentence):
            others = dict(functions)
            other = others.pop(reference[1], None)
            if other and name in arguments(other) and explains(inspect.getdoc(other), name, others):
                return True
            continue
        words = re.findall(r"[a-z\d]+", re.sub(r"`.*?`", "", sentence).lower())
        idle = FILLERS | set(re.findall(r"[a-z]+", " ".join(quoted)))
        if sum(word not in idle for word in words) >= len(quoted):
            return True
    return False


def arguments(function):
    return [name for name in inspect.signature(function).parameters if name != "self"]


@pytest.mark.parametrize(
    ("docstring", "is_explained"),
    [
        ("The mean of `values` over `width` steps.", True),
        ("Smooth them. `width` is as in `smooth`.", True),
        (None, False),
        ("The mean over a width of some steps.", False),
        ("The mean over `width-1` steps.", False),
        ("Smooth the values. `width`.", False),
        ("Smooth the values. See the argument `width`.", False),
        ("Smooth the values. `width` is the width.", False),
        ("Smooths with `values`, `weights` and `width`.", False),
        ("Smooth them. `width` is as in `absent`.", False),
        ("Smooth them. `width` is as in `circular`.", False),
        ("Smooth them. `width` is as in `renamed`.", False),
    ],
)
def test_to_mention_an_argument_is_not_to_explain_it(docstring, is_explained):
    def smooth(width):
        """A moving mean of `width` steps."""

    def circular(width):
        """`width` is as in `circular`."""

    def renamed(span):
        """A moving mean of `width` steps."""

    functions = {one.__name__: one for one in (smooth, circular, renamed)}
    assert explains(docstring, "width", functions) == is_explained


def test_the_docstring_of_each_export_explains_every_argument():
    functions = list(exported_functions())
    by_name = {function.__name__: function for function in functions}
    assert {"fit_curve", "nowcast", "read", "quantiles"} <= by_name.keys()
    unexplained = {
        f"{function.__module__}.{function.__qualname__}: {name}"
        for function in functions
        for name in arguments(function)
        if not explains(inspect.getdoc(function), name, by_name)
    }
    assert sorted(unexplained) == []
