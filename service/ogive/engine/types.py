"""The few types that every part of the engine shares."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ogive.wording import Message

Array = NDArray[np.float64]

# The 23 quantile levels that forecast hubs ask for.
HUB_LEVELS: Array = np.array([0.01, 0.025, *(np.arange(1, 20) / 20), 0.975, 0.99])


@dataclass(frozen=True)
class Notice:
    """A warning: a stable `code`, a `message` to act on, and the `model` that it is about."""

    code: str
    message: str
    model: str | None = None

    @classmethod
    def of(cls, key: str, /, model: str | None = None, **fields: object) -> Self:
        """The warning that `key` names in Ogive's wording.

        `model` is the one that it is about, if any, and `fields` fill the blanks of its message.
        """
        message = Message(key, **fields)
        return cls(message.code, message, model)


class EstimationError(ValueError):
    """The data or the options allow no estimate; the message names the cause."""

    @property
    def message(self) -> Message:
        """The cause. One that was raised as plain text reads the same in every language."""
        if self.args and isinstance(self.args[0], Message):
            return self.args[0]
        return Message("cannot_estimate.plain_text", text=str(self))
