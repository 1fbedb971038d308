from functools import cache

import numpy as np

from uasrisk.sora.glossary import Array, Numbers


@cache
def gauss_legendre(points: int) -> tuple[Array, Array]:
    """Nodes and weights on [0, 1]: `f(nodes) @ weights` is the mean of a smooth `f`."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


def against_nodes(*values: Numbers) -> list[Array]:
    """Give each value a last axis for the nodes to run along."""
    return [np.expand_dims(value, -1) for value in values]
