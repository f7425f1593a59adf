"""Small neural networks, evaluated in numpy from weights that `python -m training` fits."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields
from functools import lru_cache
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array

__all__ = ["using_weights"]

Weights = NDArray[np.float32]

SHIPPED = Path(__file__).parent / "weights"
# Standardised inputs are held within this, so that unusual data cannot give wild outputs.
INPUT_LIMIT = 6.0
# Added to a raw output before it becomes a gap between quantiles, so that gaps start small.
GAP_OFFSET = -2.0

_folder: ContextVar[Path] = ContextVar("weights", default=SHIPPED)


@dataclass(frozen=True)
class Network:
    """Networks of one shape, fitted from different seeds, whose answers are to be averaged.

    Each has two hidden layers (SiLU) and a linear path from input to output. Inputs are
    standardised by `centre` and `scale`; the other arrays have a first axis for the seed.
    """

    centre: Weights
    scale: Weights
    first: Weights
    first_bias: Weights
    second: Weights
    second_bias: Weights
    last: Weights
    last_bias: Weights
    direct: Weights

    @classmethod
    def load(cls, path: Path) -> Self:
        """Read the plain arrays of the `.npz` file at `path`, which can run no code."""
        with np.load(path, allow_pickle=False) as stored:
            return cls(*(stored[field.name].astype(np.float32) for field in fields(cls)))

    def save(self, path: Path) -> None:
        """Write to `path` in half precision."""
        path.parent.mkdir(parents=True, exist_ok=True)
        halves = {f.name: getattr(self, f.name).astype(np.float16) for f in fields(self)}
        np.savez_compressed(path, allow_pickle=False, **halves)

    def __call__(self, inputs: Array) -> Weights:
        """The raw outputs for each row of `inputs`, indexed by seed, row and output."""
        x = (inputs.astype(np.float32) - self.centre) / self.scale
        x = np.minimum(np.maximum(x, -INPUT_LIMIT), INPUT_LIMIT)
        hidden = _silu(_silu(x @ self.first + self.first_bias) @ self.second + self.second_bias)
        return np.asarray(hidden @ self.last + self.last_bias + x @ self.direct)


def _silu(x: Weights) -> Weights:
    half = 0.5 * x
    return np.asarray(half + half * np.tanh(half))


def ordered(raw: Weights) -> Array:
    """Quantiles that cannot cross, from an odd number of `raw` outputs on the last axis.

    The middle output is the median. Each other one sets the gap to its inner neighbour.
    """
    shifted = raw + GAP_OFFSET
    gaps = np.maximum(shifted, 0) + np.log1p(np.exp(-np.abs(shifted)))
    middle = raw.shape[-1] // 2
    gaps[..., middle] = raw[..., middle]
    return np.asarray(gaps.astype(np.float64) @ accumulator(raw.shape[-1]))


@lru_cache
def accumulator(size: int) -> Array:
    """The matrix that turns a median and the gaps around it into `size` quantiles."""
    gap, level = np.indices((size, size)) - size // 2
    between = (gap * level > 0) & (np.abs(gap) <= np.abs(level))
    return np.where(gap == 0, 1.0, np.sign(gap) * between)


def weights_path(name: str) -> Path:
    """The file of the weights called `name`: the shipped one, unless `using_weights` has one."""
    return _find(_folder.get(), name)


def network(name: str) -> Network:
    """The network called `name`, read once."""
    return _load(weights_path(name))


@contextmanager
def using_weights(folder: Path) -> Iterator[None]:
    """Within the block, a weight file in `folder` replaces the shipped one of the same name.

    This is how a run is scored on data that its weights never saw.
    """
    if not any(folder.glob("*.npz")):
        raise FileNotFoundError(f"There are no weights in {folder}.")
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


@lru_cache(maxsize=64)
def _find(folder: Path, name: str) -> Path:
    path = folder / f"{name}.npz"
    return path if path.exists() else SHIPPED / path.name


_load = lru_cache(maxsize=64)(Network.load)
