from types import SimpleNamespace

from ogive.results import finished
from ogive.results.finished import FinishedRun
from ogive.series.meaning import Meaning
from ogive.store.codec.packing import pack
from ogive.store.codec.pieces import Pieces


def test_a_huge_table_is_thinned_and_keeps_the_ends_of_each_model(monkeypatch):
    points, models = 33_333, ["gompertz", "logistic", "richards", "von_bertalanffy"]
    table = {
        "model": [model for model in models for _ in range(points)],
        "t": [float(t) for t in range(points)] * len(models),
    }
    monkeypatch.setattr(finished.results, "load_pieces", lambda *_: Pieces(pack(table)))
    run = SimpleNamespace(key=1, tables=["fitted"], request={}, data_through=1.0, notices=[])
    run.meaning = Meaning("cumulative")
    loaded = FinishedRun.load(None, run, "fitted")
    for model in models:
        t = [row["t"] for row in loaded.rows("fitted", model=model)]
        assert (t[0], t[-1], t) == (0, points - 1, sorted(t))
        assert 0.49 < len(t) / points < 0.51
