"""Warnings about a fit, in words that say what to do."""

from collections.abc import Iterator, Mapping

from ogive.engine.fitting.problem import Outcome
from ogive.engine.fitting.solution import Solution
from ogive.engine.fitting.uncertainty import Estimate, Uncertainty

_NEAR_UNIT_ROOT = 0.97
_WITH_THE_SIZE = ("K", "ti", "alpha", "rise")


def about_fit(
    solution: Solution, uncertainty: Uncertainty, error_terms: Mapping[str, Estimate]
) -> Iterator[tuple[str, str]]:
    """Codes and messages."""
    figures, curve = uncertainty.figures, solution.problem.curve
    at_bound = uncertainty.linear.at_bound
    if solution.outcome is Outcome.OUT_OF_STEPS:
        yield (
            "not_converged",
            "The search was still creeping when it ran out of steps, so the parameters are "
            "approximate. Prefer a model with fewer of them, or fix one.",
        )
    if uncertainty.has_short_plateau:
        yield (
            "not_identified",
            "The curve levels off only in the last few points, as it would for a pause in "
            "reporting. Do not plan on the final size K until the plateau has lasted.",
        )
    elif uncertainty.doubt and figures["K"].upper is not None:
        yield "not_identified", f"{uncertainty.doubt.value} Do not plan on the final size K."
    elif "K" in figures and not figures["K"].identified and "K" not in at_bound:
        yield "not_identified", _about_final_size(figures["K"])
    elif "ti" in figures and not figures["ti"].identified and "ti" not in at_bound:
        yield (
            "not_identified",
            "The data do not pin down the time of the inflection. Quote no date for the peak.",
        )
    others = [name for name in curve.parameters if name in figures and name not in at_bound]
    if unknown := [name for name in others if figures[name].estimate is None]:
        yield (
            "not_estimable",
            f"{', '.join(unknown)}: no value fits best, as the fit only improves, or stays the "
            "same, towards zero or infinity. The estimate and its standard error are null.",
        )
    if vague := [
        name
        for name in others
        if name not in (*unknown, *_WITH_THE_SIZE) and not figures[name].identified
    ]:
        yield (
            "weakly_identified",
            f"{', '.join(vague)}: the data allow very different values. Do not interpret them.",
        )
    if at_bound:
        yield (
            "at_bound",
            f"{', '.join(at_bound)}: the best fit lies on a bound, so there is no standard error, "
            "and the other errors take that value as known. Check that the bound is meant.",
        )
    if unsure := [name for name, term in error_terms.items() if term.se is None]:
        yield (
            "not_estimable",
            f"{', '.join(unsure)}: the error terms have no standard errors, as the data cannot "
            "tell them apart. Use lower orders for ar and ma.",
        )
    yield from _about_errors(solution, uncertainty)


def _about_errors(solution: Solution, uncertainty: Uncertainty) -> Iterator[tuple[str, str]]:
    if solution.loss == "poisson" and uncertainty.linear.noise:
        yield (
            "overdispersed",
            "The new counts vary more than Poisson's law allows. The intervals are widened for "
            "that, and the weights are not: use loss negative_binomial.",
        )
    if uncertainty.linear.replicates_differ:
        yield (
            "replicates_differ",
            "The replicates stay apart from one another. The fit is of their common "
            "curve, and its intervals are widened to the spread between them.",
        )
    if solution.is_exact:
        yield (
            "exact_fit",
            "The curve passes through every point, so the intervals reflect only rounding. "
            "Check that these are observations and not a model's output.",
        )
    if solution.errors and (root := solution.errors.persistence) > _NEAR_UNIT_ROOT:
        yield (
            "near_unit_root",
            f"The errors barely fade (root {root:.3f}): the series drifts away from the curve "
            "and stays away. Distrust the final size; try another curve or a later start.",
        )


def _about_final_size(size: Estimate) -> str:
    advice = "Do not plan on it: wait for data past the peak, or fix K from other knowledge."
    if size.lower is None:
        return f"The data do not determine the final size K. {advice}"
    if size.upper is None:
        return (
            f"The data put no upper limit on the final size K: any value above {size.lower:.4g} "
            f"fits. {advice}"
        )
    return f"The final size K could be anywhere from {size.lower:.4g} to {size.upper:.4g}. {advice}"
