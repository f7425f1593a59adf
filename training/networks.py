"""The PyTorch twin of `ogive.engine.forecasting.network`, and the loop that fits it."""

from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ogive.engine.forecasting.network import GAP_OFFSET, INPUT_LIMIT, Network, accumulator
from ogive.engine.types import HUB_LEVELS, Array

_LAYERS = ("first", "first_bias", "second", "second_bias", "last", "last_bias", "direct")


class Trainee(nn.Module):
    """`seeds` independent networks, fitted side by side. `examples` set the inputs' scale."""

    def __init__(
        self, examples: Array, outputs: int, *, width: int = 64, seeds: int = 3, seed: int = 0
    ) -> None:
        super().__init__()
        generator = torch.Generator().manual_seed(seed)

        def drawn(rows: int, columns: int, gain: float) -> nn.Parameter:
            normal = torch.randn(seeds, rows, columns, generator=generator)
            return nn.Parameter(normal * gain / rows**0.5)

        inputs, spread = examples.shape[1], examples.std(axis=0)
        # Rounded as they will be stored.
        self.centre = torch.tensor(examples.mean(axis=0)).half().float()
        self.scale = torch.tensor(np.where(spread > 1e-3, spread, 1.0)).half().float()
        self.first, self.first_bias = drawn(inputs, width, 0.6), drawn(1, width, 0.1)
        self.second, self.second_bias = drawn(width, width, 0.6), drawn(1, width, 0.1)
        self.last, self.last_bias = drawn(width, outputs, 0.1), drawn(1, outputs, 0)
        self.direct = drawn(inputs, outputs, 0)

    def forward(self, inputs: Tensor) -> Tensor:
        """Raw outputs by seed, row and output. `inputs` may have rows of its own for each seed."""
        x = ((inputs - self.centre) / self.scale).clamp_(-INPUT_LIMIT, INPUT_LIMIT)
        x = x.expand(len(self.first), -1, -1)
        hidden = functional.silu(torch.baddbmm(self.first_bias, x, self.first))
        hidden = functional.silu(torch.baddbmm(self.second_bias, hidden, self.second))
        return torch.baddbmm(torch.baddbmm(self.last_bias, hidden, self.last), x, self.direct)

    def export(self) -> Network:
        layers = (getattr(self, name).detach().numpy().copy() for name in _LAYERS)
        return Network(self.centre.numpy(), self.scale.numpy(), *layers)


def ordered(raw: Tensor) -> Tensor:
    """Quantiles that cannot cross: a median, and positive gaps on either side of it."""
    size = raw.shape[-1]
    gaps = torch.where(torch.arange(size) == size // 2, raw, functional.softplus(raw + GAP_OFFSET))
    return gaps @ torch.tensor(accumulator(size), dtype=raw.dtype)


def pinball(quantiles: Tensor, truth: Tensor, levels: Array = HUB_LEVELS) -> Tensor:
    """The weighted interval score of each row of quantiles."""
    miss = truth[..., None] - quantiles
    return 2 * (miss * (torch.tensor(levels, dtype=miss.dtype) - (miss < 0).float())).mean(dim=-1)


def fit(
    trainee: Trainee,
    loss: Callable[[Tensor], Tensor],
    chances: Array,
    *,
    batches: int = 3000,
    size: int = 512,
    rate: float = 4e-3,
    decay: float = 0.05,
    seed: int = 0,
) -> Network:
    """Minimise `loss` by AdamW, on rows drawn with these `chances`.

    `loss` gets row numbers, indexed by seed and place in the batch, and returns their mean loss.
    """
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    random = np.random.default_rng(seed)
    seeds = len(trainee.first)
    rows = np.repeat(np.arange(chances.size), random.multinomial(batches * seeds * size, chances))
    optimiser = torch.optim.AdamW(trainee.parameters(), rate, weight_decay=decay, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, batches, pct_start=0.1)
    for batch in torch.from_numpy(random.permutation(rows).reshape(batches, seeds, size)):
        optimiser.zero_grad()
        (seeds * loss(batch)).backward()
        optimiser.step()
        schedule.step()
    torch.set_flush_denormal(False)
    return trainee.export()
