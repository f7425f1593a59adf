"""What the run kinds with several models share: describing each, and fitting each."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from ogive.analyses.contract import Context
from ogive.engine.diffusion import NoInteriorOptimum
from ogive.engine.types import EstimationError, Notice

Name = TypeVar("Name", bound=str)
Fitted = TypeVar("Fitted")


def describe(
    model: str, formula: str, meanings: Mapping[str, str], use: str, *, default: bool = True
) -> dict[str, object]:
    parameters = [{"name": name, "meaning": meaning} for name, meaning in meanings.items()]
    named: dict[str, object] = {"model": model, "formula": formula, "parameters": parameters}
    return named | {"use": use, "default": default}


def fit_each(
    models: Iterable[Name], fit: Callable[[Name], Fitted], context: Context
) -> tuple[dict[str, Fitted], list[Notice]]:
    """The fits by name, and a warning for each model that failed."""
    names, fits, failures = dict.fromkeys(models), {}, []
    for done, name in enumerate(names):
        context.progress(done / len(names))
        try:
            fits[str(name)] = fit(name)
        except NoInteriorOptimum as error:
            failures.append(Notice.of("no_interior_optimum.failed", name, cause=error.message))
        except EstimationError as error:
            failures.append(Notice.of("model_failed", name, cause=error.message))
    return fits, failures
