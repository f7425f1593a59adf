from dataclasses import replace

import numpy as np
import pytest

from ogive.analyses.forecast.backtest import BacktestRequest
from ogive.engine.types import EstimationError
from ogive.errors import InvalidInput
from ogive.results.tables import to_rows
from tests.support import analyse, make_series

CURVES = {"models": ["logistic", "gompertz"]}
REQUESTS = [{"kind": "forecast"}, {"kind": "fit", **CURVES}, {"kind": "gls", "ar": 1, **CURVES}]
BANDS = ("median", "lower_50", "upper_50", "lower_95", "upper_95")


def counts(days=60):
    means = 5 + 200 * np.exp(-(((np.arange(days) - 30) / 14) ** 2))
    return np.random.default_rng(0).poisson(means).astype(float)


def backtest(series, context=None, **options):
    return analyse(series, {"kind": "backtest", **options}, **(context or {}))


def rows(result, table, **wanted):
    found = to_rows(result.tables[table])
    return [row for row in found if all(row[name] == value for name, value in wanted.items())]


def bands(result, **wanted):
    return [[row[name] for name in BANDS] for row in rows(result, "hindcasts", **wanted)]


def codes(result):
    return {notice.code for notice in result.warnings}


@pytest.mark.parametrize("request_", REQUESTS)
def test_data_after_an_origin_cannot_change_its_forecast(request_):
    changed = counts()
    changed[46:] = changed[46:] * 9 + 500
    one, other = (
        backtest(make_series(values.cumsum()), request=request_, origins=2)
        for values in (counts(), changed)
    )
    assert bands(one, origin="2020-04-15") == bands(other, origin="2020-04-15") != []
    assert bands(one, origin="2020-04-22") != bands(other, origin="2020-04-22")


@pytest.mark.parametrize("request_", REQUESTS)
def test_a_hindcast_is_the_run_that_ends_at_its_origin(request_):
    series = make_series(counts(), "incident")
    result = backtest(series, request=request_, origins=2, start="2020-03-05")
    direct = analyse(series, {**request_, "start": "2020-03-05", "end": "2020-04-15"})
    expected = {
        "incident": counts()[46:],
        "cumulative": counts()[4:].cumsum()[42:],
        "weekly": counts()[46:].reshape(2, 7).sum(axis=1),
    }
    for fan in (each for each in direct.fans if each.target in expected):
        found = rows(result, "hindcasts", model=fan.model, target=fan.target, origin="2020-04-15")
        assert [row["date"] for row in found] == list(fan.dates)
        assert [row["observed"] for row in found] == expected[fan.target].tolist()
        upper = fan.quantiles[:, fan.levels == 0.975].ravel()
        assert [row["upper_95"] for row in found] == pytest.approx(upper)


def test_scores_follow_from_the_hindcasts():
    result = backtest(make_series(counts().cumsum()), models=["logistic"], every=3)
    assert set(result.tables["scores"]["model"]) == {"ensemble", "logistic", "baseline"}
    for step in (1, 2):
        where = {"model": "logistic", "target": "weekly", "step": step}
        made, (scores,) = rows(result, "hindcasts", **where), rows(result, "scores", **where)
        errors = np.array([row["observed"] - row["median"] for row in made])
        held = [row["lower_95"] <= row["observed"] <= row["upper_95"] for row in made]
        (flat,) = rows(result, "scores", **where | {"model": "baseline"})
        assert (scores["n"], flat["relative_wis"]) == (len(made), 1)
        assert [scores[name] for name in ("rmse", "mae", "coverage_95", "relative_wis")] == (
            pytest.approx(
                [
                    np.sqrt(np.mean(errors**2)),
                    np.abs(errors).mean(),
                    np.mean(held),
                    scores["wis"] / flat["wis"],
                ],
                rel=2e-3,
            )
        )


def test_the_baseline_repeats_the_last_week():
    result = backtest(make_series(counts().cumsum()), origins=1)
    week, total = counts()[46:53], counts()[:53].sum()
    expected = {"weekly": [week.sum()], "incident": week, "cumulative": total + week.cumsum()}
    for target, medians in expected.items():
        found = rows(result, "hindcasts", model="baseline", target=target)
        assert [row["median"] for row in found] == pytest.approx(medians)


def test_a_series_on_numbers_is_tested_step_by_step():
    t = np.arange(1, 21) / 10
    values = 50 / (1 + np.exp(-4 * (t - 1))) + np.random.default_rng(1).normal(0, 0.1, 20)
    result = backtest(make_series(values, "level", t=t), models=["logistic"], origins=5, horizon=2)
    found = rows(result, "hindcasts", model="logistic", step=1)
    assert [row["origin"] for row in found] == pytest.approx(t[14:19])
    assert [row["observed"] for row in found] == pytest.approx(values[15:])
    assert rows(result, "scores", model="logistic", step=None)[0]["relative_wis"] < 0.5


def test_replay_forecasts_from_what_was_known_and_scores_against_the_corrections():
    final = make_series(counts(), "incident")

    def first_reported(position):
        known = final.points.where(final.points.positions <= position)
        return replace(known, values=np.r_[known.values[:-3], known.values[-3:] // 2])

    context = {"first_reported": first_reported}
    replayed, corrected = (
        backtest(final, context, origins=1, replay=flag) for flag in (True, False)
    )
    then = replace(final, points=first_reported(final.points.positions[52]))
    weekly = next(fan for fan in analyse(then, {"kind": "forecast"}).fans if fan.target == "weekly")
    (row,), (later,) = (
        rows(result, "hindcasts", model="ensemble", target="weekly")
        for result in (replayed, corrected)
    )
    assert row["median"] == weekly.quantiles[0, weekly.levels == 0.5] < later["median"]
    assert row["observed"] == later["observed"]
    assert "replay_incomplete" not in codes(replayed)


def test_replay_of_a_history_loaded_at_once_says_that_it_has_hindsight():
    series = make_series(counts(), "incident")
    result = backtest(series, {"first_reported": lambda position: series.points}, replay=True)
    assert "replay_incomplete" in codes(result)
    assert result.tables == backtest(series).tables


def test_progress_rises_once_for_each_origin():
    shares = []
    backtest(make_series(counts().cumsum()), {"progress": shares.append}, origins=4, **CURVES)
    assert shares == [0.25, 0.5, 0.75, 1]


def test_origins_that_fail_are_named():
    series = make_series(counts(12).cumsum())
    result = backtest(series, min_points=2, every=1)
    assert "2 of the 10 origins" in next(
        notice.message for notice in result.warnings if notice.code == "origins_failed"
    )
    with pytest.raises(EstimationError, match="at least 3 new counts"):
        backtest(series, min_points=2, every=10)


def test_a_stored_request_means_what_was_sent():
    sent = BacktestRequest.model_validate(
        {"kind": "backtest", "request": {"kind": "gls", "horizon": 3, "seed": 2}}
    )
    stored = BacktestRequest.model_validate(sent.model_dump(mode="json"))
    assert (stored.tested().horizon, stored.tested().seed) == (3, 2)


@pytest.mark.parametrize(
    ("options", "pointer"),
    [
        ({"min_points": 59}, "/min_points"),
        ({"horizon": 29}, "/horizon"),
        ({"request": {"kind": "forecast", "horizon": 29}}, "/request/horizon"),
        ({"request": {"kind": "fit", "end": "2020-04-01"}}, "/request/end"),
        ({"request": {"kind": "fit", "horizon": 3}, "horizon": 4}, "/request/horizon"),
        ({"request": {"kind": "gls", "loss": "lar"}}, "/request/loss"),
        ({"request": {"kind": "fit"}, "horizon": 1000, "every": 1, "origins": 30}, "/origins"),
        ({"replay": True}, "/replay"),
    ],
)
def test_refusals_point_at_the_field(options, pointer):
    with pytest.raises(InvalidInput) as refused:
        backtest(make_series(counts().cumsum()), **options)
    assert refused.value.members["pointer"] == pointer
