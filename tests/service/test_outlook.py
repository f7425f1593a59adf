from tests.service.samples import daily, wave


def test_the_outlook_is_the_first_week_of_the_forecast_with_its_direction(server):
    counts = [round(50 * 1.06**day) for day in range(40)]
    path = server.series(daily(counts), "incident")
    assert server.rows(f"{path}/outlook")[0]["median"] is None
    run = server.run(path, kind="forecast")
    (row,), week = (
        server.rows(f"{path}/outlook"),
        server.rows(f"{path}/forecast", target="weekly")[0],
    )
    for name in ("median", "lower_50", "upper_50", "lower_95", "upper_95", "data_through", "stale"):
        assert row[name] == week[name]
    assert (row["direction"], row["reported"]) == ("rising", sum(counts[-7:]))
    assert (row["run_id"], row["period_end"], row["overdue"]) == (run["id"], week["date"], True)
    assert "rising" in server.http.get(f"{path}/outlook?format=csv").text


def test_the_outlook_gives_the_verdict_on_the_final_size(server):
    path = server.series(wave(90))
    server.run(path, kind="gls", models=["gompertz"])
    (row,) = server.rows(f"{path}/outlook")
    assert row["final_size"] == "determined"
    assert 4900 < row["final_size_lower"] < 5005 < row["final_size_upper"] < 5100
    server.run(path, kind="fit", models=["logistic"])
    assert server.rows(f"{path}/outlook")[0]["final_size"] == "outgrown"


def test_the_outlook_names_the_serious_warnings(server):
    path = server.series(daily([100 + 7 * day % 13 for day in range(58)] + [5000, 100]), "incident")
    server.run(path, kind="forecast")
    (row,) = server.rows(f"{path}/outlook")
    severity = {one["code"]: one["severity"] for one in server.get("/v1/warnings")["warnings"]}
    serious = [code for code in row["warnings"].split() if severity[code] == "serious"]
    assert row["serious_warnings"].split() == serious != row["warnings"].split()
    assert "recent_counts_cleaned" in serious
