"""The wave network's loss, and the weight of each example in it."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from ogive.engine.forecasting.network import Network
from ogive.engine.types import Array
from ogive.engine.waves import _model as model
from training.networks import Trainee, fit, ordered, pinball
from training.reference import draw_chances
from training.waves.examples import Examples, Source, examples

_SHARES = {
    Source.REPORTED: 1.0,
    Source.WITHOUT_PAST: 0.5,
    Source.OTHER_PACE: 0.6,
    Source.SUMMED: 0.4,
    Source.FROM_MONTHS: 0.8,
    Source.SIMULATED: 0.5,
}
_OUTBREAK_WEIGHT, _UNFINISHED_WEIGHT, _FEW_CASES_WEIGHT, _FEW_CASES = 2.0, 0.5, 0.4, 30
# Weights relative to the size's score. Without that of `remaining`, tails would not be learned.
_REMAINING_LOSS, _PEAK_LOSS, _PEAKED_LOSS = 0.1, 0.03, 0.3
# Waves are few, so the inputs get noise of this many standard deviations.
_BLUR = 0.15


def train(fold: str | None, *, batches: int = 1500) -> Network:
    """Fit on all that this `fold` may see, or with None on everything."""
    rows = examples()
    chances = _chances(rows, fold)
    drawn = np.random.default_rng(0).choice(chances.size, 5000, p=chances)
    trainee = Trainee(rows.features[drawn].astype(np.float64), model.OUTPUTS, width=48, seeds=6)
    generator = torch.Generator().manual_seed(0)
    features, recent, so_far, remaining, wait = (
        torch.tensor(column, dtype=torch.float32)
        for column in (rows.features, rows.recent, rows.so_far, rows.remaining, rows.weeks_to_peak)
    )

    def loss(batch: Tensor) -> Tensor:
        blur = _BLUR * trainee.scale * torch.randn(features[batch[0]].shape, generator=generator)
        logs, weeks, odds = read_outputs(trainee(features[batch] + blur), recent[batch])
        sizes = torch.logaddexp(so_far[batch].log()[..., None], logs)
        scores = (
            pinball(sizes, (so_far[batch] + remaining[batch]).log1p(), model.LEVELS)
            + _REMAINING_LOSS * pinball(logs, remaining[batch].log1p(), model.LEVELS)
            + _PEAK_LOSS * pinball(weeks, wait[batch], model.LEVELS)
        )
        peaked = functional.binary_cross_entropy_with_logits(odds, (wait[batch] <= 0).float())
        return scores.mean() + _PEAKED_LOSS * peaked

    return fit(trainee, loss, chances, batches=batches, size=192, rate=5e-3, decay=0.3)


def read_outputs(raw: Tensor, recent_cases: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """As the engine's function of this name, but for each seed, and with the chance as log odds."""
    usual = (model.USUAL_REMAINING * recent_cases).log()[..., None]
    logs, weeks = ordered(raw[..., model.REMAINING]), ordered(raw[..., model.PEAK])
    return usual + logs, model.PEAK_UNIT * weeks, raw[..., model.PEAKED]


def _chances(rows: Examples, fold: str | None) -> Array:
    is_seen = np.array([record.trains(fold) for record in rows.records])[rows.record]
    weights = (
        np.where(rows.is_outbreak, _OUTBREAK_WEIGHT, 1)
        * np.where(rows.is_finished, 1, _UNFINISHED_WEIGHT)
        * np.where(rows.recent < _FEW_CASES, _FEW_CASES_WEIGHT, 1)
    )
    chances = np.zeros(weights.size)
    for source, share in _SHARES.items():
        kept = (rows.source == source) & (is_seen | (source == Source.SIMULATED))
        drawn = weights[kept] * draw_chances(rows.file[kept])
        chances[kept] = share * drawn / drawn.sum()
    return chances / chances.sum()
