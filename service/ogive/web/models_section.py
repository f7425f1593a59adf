"""A run that fitted models, as the lower part of a series' page shows it."""

from dataclasses import dataclass, replace

from ogive.analyses import ANALYSES
from ogive.analyses.curves.catalogue import describe_models as describe_curves
from ogive.results.findings import Row
from ogive.results.finished import FinishedRun
from ogive.results.fits.final_size import FinalSize, size_of
from ogive.store.latest import Staleness
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.curves import curves_chart
from ogive.web.charts.diffusion import diffusion_chart
from ogive.web.charts.figure import Chart
from ogive.web.charts.reproduction import reproduction_chart
from ogive.web.charts.residuals import correlation_charts, residuals_chart
from ogive.web.charts.trend import trend_chart
from ogive.web.charts.weights import weights_chart
from ogive.wording.rounding import round_for_reading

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


@dataclass(frozen=True)
class ModelsSection:
    """`model` is the one examined closely: the best, unless the reader picked another."""

    result: FinishedRun
    model: str
    staleness: Staleness | None
    main_chart: Chart
    weights_chart: Chart
    residual_charts: list[Chart]
    reproduction_chart: Chart | None

    @property
    def formula(self) -> str:
        models = ANALYSES[self.result.run.kind].describe_models() or describe_curves()
        return next((str(one["formula"]) for one in models if one["model"] == self.model), "")

    def size(self, model: str) -> Row | None:
        return size_of(self.result, model)

    @property
    def final_size(self) -> FinalSize | None:
        """Rounded for reading."""
        size = self.result.final_size
        if size is None or size.lower is None:
            return size
        _, lower, upper = round_for_reading(size.lower, size.lower, size.upper, whole=False)
        return replace(size, lower=lower and max(lower, size.reached), upper=upper)


def models_section(
    result: FinishedRun, canvas: Canvas, *, model: str, staleness: Staleness | None
) -> ModelsSection:
    models = [row["model"] for row in result.ranking]
    model = model if model in models else models[0]
    return ModelsSection(
        result,
        model,
        staleness,
        KINDS[result.run.kind](result, canvas, model),
        weights_chart(result, canvas),
        [residuals_chart(result, canvas, model), *correlation_charts(result, canvas, model)],
        reproduction_chart(result, canvas),
    )
