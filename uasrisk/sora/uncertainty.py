"""Ballistic descent when its inputs are known only roughly."""

from typing import NamedTuple

import numpy as np

from uasrisk.inputs import InputError
from uasrisk.sora import descent
from uasrisk.sora._choice import choose
from uasrisk.sora.glossary import RANGES, Array, checked


class Normal(NamedTuple):
    mean: float
    sd: float = 0.0


def draw(name: str, value: Normal, samples: int, random: np.random.Generator) -> Array:
    """Samples of a quantity in the glossary. An impossible one, such as a negative mass, is drawn again."""
    checked(name, value.mean)
    if not 0 <= value.sd < np.inf:
        raise InputError(name, "The standard deviation should be a finite number, 0 or more")
    allowed = RANGES[name]
    drawn = random.normal(value.mean, value.sd, samples)
    while (impossible := drawn < allowed.low).any():
        drawn[impossible] = random.normal(value.mean, value.sd, impossible.sum())
    return drawn


def sample_descents(
    *,
    model: descent.DescentModel = "numerical",
    samples: int = 2000,
    seed: int = 0,
    **arguments: float | Normal,
) -> descent.Descent:
    """Many descents, each with its own independent draw of every argument that is given as a `Normal`.

    The arguments are those of `descent.numerical`. The same seed gives the same descents.
    """
    if samples < 1:
        raise InputError("samples", "Input should be 1 or more")
    random = np.random.default_rng(seed)
    drawn = {
        name: draw(name, value if isinstance(value, Normal) else Normal(value), samples, random)
        for name, value in sorted(arguments.items())
    }
    return choose("model", model, descent.MODELS)(**drawn)
