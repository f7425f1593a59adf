"""The real outbreaks as the curve benchmarks take them: t from 1, and the totals as reported."""

from benchmarks.forecasting.outbreaks import load_outbreaks
from ogive.engine.types import Array


def histories() -> list[tuple[Array, Array]]:
    """Up to each listed forecast origin."""
    return [
        (days + 1.0, outbreak.totals[days])
        for outbreak in load_outbreaks()
        for days in (outbreak.days[outbreak.days <= origin] for origin in outbreak.listed_origins)
    ]


def national_cases(days: int) -> list[Array]:
    """The first days of each country's COVID-19 totals."""
    return [each.totals[:days] for each in load_outbreaks() if each.file.startswith("covid_cases")]
