"""Fit the learned forecaster's network."""

import numpy as np
import torch

from ogive.engine.forecasting.members.learned import DAY_FEATURES
from ogive.engine.forecasting.network import Network
from ogive.engine.types import HUB_LEVELS
from training.corpus import examples
from training.networks import Trainee, fit, ordered, pinball
from training.reference import FOLDS

_DAILY_WEIGHT = 1.5


def train(fold: str | None) -> Network:
    """From every example, or from those that a `fold` may see."""
    corpus = examples()
    allowed = np.ones(corpus.last.size) if fold is None else corpus.allowed[:, [*FOLDS].index(fold)]
    # Each count is spread over its unit interval, so that rounded quantiles are the count's own.
    outcome = corpus.outcome + np.random.default_rng(0).uniform(-0.5, 0.5, corpus.last.size)
    changes = torch.tensor(np.log1p(outcome) - np.log1p(corpus.last), dtype=torch.float32)
    inputs = torch.from_numpy(corpus.inputs)
    sample = corpus.inputs[np.flatnonzero(allowed)[::20]].astype(np.float64)
    trainee = Trainee(sample, HUB_LEVELS.size, width=96, seeds=3)

    def loss(rows: torch.Tensor) -> torch.Tensor:
        return pinball(ordered(trainee(inputs[rows])), changes[rows]).mean()

    is_daily = corpus.inputs[:, -DAY_FEATURES] == 1
    chances = allowed * np.where(is_daily, _DAILY_WEIGHT, 1)
    return fit(trainee, loss, chances / chances.sum(), batches=3500, size=768)
