"""A run that fitted models, as the lower part of a series' page shows it."""

from dataclasses import dataclass

from ogive.analyses import ANALYSES
from ogive.analyses.curves.catalogue import describe_models as describe_curves
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.curves import curves_chart
from ogive.web.charts.diffusion import diffusion_chart
from ogive.web.charts.figure import Chart
from ogive.web.charts.reproduction import reproduction_chart
from ogive.web.charts.residuals import correlation_charts, residuals_chart
from ogive.web.charts.trend import trend_chart
from ogive.web.charts.weights import weights_chart
from ogive.web.notices import Caution
from ogive.web.result import Result, Row
from ogive.web.rounding import round_for_reading
from ogive.web.summary import Staleness, cautions_of, staleness_of

KINDS = {
    "gls": curves_chart,
    "fit": curves_chart,
    "trend": trend_chart,
    "diffusion": diffusion_chart,
}
TABLES = (
    "diagnostics",
    "fitted",
    "forecast",
    "functions",
    "inflections",
    "parameters",
    "reproduction",
    "weights",
)

_PLAUSIBLE_WEIGHT = 0.05


@dataclass(frozen=True)
class Analysis:
    """`model` is the one examined closely: the best, unless the reader picked another."""

    result: Result
    model: str
    staleness: Staleness | None
    cautions: list[Caution]
    main_chart: Chart
    weights_chart: Chart
    residual_charts: list[Chart]
    reproduction_chart: Chart | None

    @property
    def formula(self) -> str:
        models = ANALYSES[self.result.run.kind].describe_models() or describe_curves()
        return next((str(one["formula"]) for one in models if one["model"] == self.model), "")

    def final_size(self, model: str) -> Row | None:
        rows = self.result.rows("parameters", model=model)
        return next((row for row in rows if row["parameter"] == "K"), None)

    @property
    def reached(self) -> float:
        return float(self.result.rows("fitted", model=self.model)[-1]["observed"])

    @property
    def is_outgrown(self) -> bool:
        """A plausible curve levels off below the total that has been reached."""
        return any(self.result.warns("k_below_total", model) for model in self._plausible)

    @property
    def final_range(self) -> tuple[float | None, float | None] | None:
        """The span of the plausible models' intervals of K, unless any of them leaves it open."""
        limits: list[float] = []
        for size in map(self.final_size, self._plausible):
            if not size or not size["identified"] or None in (size["lower"], size["upper"]):
                return None
            limits += size["lower"], size["upper"]
        if not limits or self.is_outgrown or self.result.warns("second_wave"):
            return None
        _, lower, upper = round_for_reading(limits[0], min(limits), max(limits), whole=False)
        return lower and max(lower, self.reached), upper and max(upper, self.reached)

    @property
    def _plausible(self) -> list[str]:
        ranking = self.result.ranking
        return [row["model"] for row in ranking if (row["weight"] or 0) >= _PLAUSIBLE_WEIGHT]


def analysis_of(result: Result, canvas: Canvas, *, model: str) -> Analysis:
    models = [row["model"] for row in result.ranking]
    model = model if model in models else models[0]
    return Analysis(
        result,
        model,
        staleness_of(result.run, canvas.record),
        cautions_of(result),
        KINDS[result.run.kind](result, canvas, model),
        weights_chart(result, canvas),
        [residuals_chart(result, canvas, model), *correlation_charts(result, canvas, model)],
        reproduction_chart(result, canvas),
    )
