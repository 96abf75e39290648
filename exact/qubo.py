"""The lowest states of a QUBO, by going through all of them with numpy.

Floats only screen the states, with a margin for their errors. Those that pass are valued exactly.
"""

from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from exact.deadlines import seconds_left
from exact.errors import TooLarge
from instances.numbers import Exact, common_denominator, plain, rational
from instances.qubo import Qubo

MAX_VARIABLES = 26
_BLOCK, _MOST_KEPT = 1 << 17, 200_000


def lowest_states(
    qubo: Qubo, count: int, deadline: float | None = None
) -> list[tuple[Exact, dict[str, int]]]:
    """The `count` states of least energy, or all that there are, in order and with their energies.

    No state that is left out lies below the last. The time is about 2ⁿ × n operations.
    """
    size = len(qubo.variables)
    if size > MAX_VARIABLES:
        raise TooLarge(f"a QUBO of {size} variables is too large to go through")
    scale = common_denominator(map(rational, qubo.terms.values()))
    place = {name: position for position, name in enumerate(qubo.variables)}
    whole = np.zeros((size, size), dtype=object)
    for (one, other), coefficient in qubo.terms.items():
        whole[place[one], place[other]] = int(coefficient * scale)
    mass = int(np.abs(whole).sum())
    exact = mass < 2**52  # then no sum of floats is rounded
    matrix = (whole if exact else whole / mass).astype(float)
    with _pools().limit(limits=1):  # the products are small, and threads would wait for each other
        numbers = _screened(matrix, qubo.spin, count, 0 if exact else 1e-12, deadline)
    states = _states(numbers, size, qubo.spin).astype(np.int64)
    energies = _energies(states, whole.astype(np.int64) if exact else whole).tolist()
    order = sorted(range(len(energies)), key=energies.__getitem__)[:count]
    return [
        (
            plain(qubo.offset + Fraction(energies[at], scale)),
            dict(zip(qubo.variables, states[at].tolist(), strict=True)),
        )
        for at in order
    ]


@cache
def _pools() -> Any:
    return ThreadpoolController()


def _screened(
    matrix: NDArray[np.float64], spin: bool, count: int, error: float, deadline: float | None
) -> NDArray[np.int64]:
    """The numbers of some states, among which are the lowest, if energies are within `error`.

    A state is a first half and a second, so a block of energies is one product of matrices.
    """
    size, split = len(matrix), len(matrix) // 2
    first, second = (_states(np.arange(1 << it), it, spin) for it in (split, size - split))
    own = _energies(first, matrix[:split, :split]), _energies(second, matrix[split:, split:])
    left = np.column_stack([second, own[1], np.ones(len(second))])
    right = np.vstack([(first @ matrix[:split, split:]).T, np.ones(len(first)), own[0]])
    numbers, energies, cut = np.zeros(0, np.int64), np.zeros(0), np.inf
    step = max(1, _BLOCK >> split)
    for start in range(0, len(second), step):
        seconds_left(deadline, "the ground state")
        block = (left[start : start + step] @ right).ravel()
        if not start and len(block) > count:
            cut = np.nextafter(np.partition(block, count - 1)[count - 1] + 2 * error, np.inf)
        passed = np.flatnonzero(block < cut)
        numbers = np.concatenate([numbers, passed + (start << split)])
        energies = np.concatenate([energies, block[passed]])
        if len(numbers) >= count:
            order = np.argsort(energies, kind="stable")
            cut = energies[order[count - 1]] + 2 * error
            kept = order[: max(count, int(np.searchsorted(energies[order], cut)))]
            numbers, energies = numbers[kept], energies[kept]
        if len(numbers) > _MOST_KEPT:
            raise TooLarge("the QUBO's coefficients differ too much in size to rank its states")
    return numbers


def _states(numbers: NDArray[np.int64], size: int, spin: bool) -> NDArray[np.float64]:
    bits = ((numbers[:, None] >> np.arange(size)) & 1).astype(float)
    return 2 * bits - 1 if spin else bits


def _energies(states: NDArray[np.number], matrix: NDArray[np.number]) -> NDArray[np.float64]:
    """The diagonal holds the linear terms, and the upper triangle the others."""
    found = states @ matrix.diagonal() + ((states @ np.triu(matrix, 1)) * states).sum(axis=1)
    return np.asarray(found)
