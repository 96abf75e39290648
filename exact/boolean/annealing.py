"""Simulated annealing on any sum of tables: the one local search of all Boolean problems.

With a spin of +1 for the value 0 and −1 for 1, the sum is a polynomial, and a flip loses twice the
spin times its *field*, the terms that it multiplies. Variables that share no table have one colour
and flip at once, in several independent *replicas*, so a sweep is a sparse product for each colour.
The floats only suggest: an answer is valued in integers before it is kept.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import count, pairwise
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from exact.boolean.part import Part, Values
from exact.scheduler import Tracker
from instances.rng import Rng

_HOT, _COLD = 1.0, 0.4
"""The first temperature as a share of a usual field, and the last as one of a small coefficient."""
_FIRST_SWEEPS = 32
_MOST_REPLICAS, _SPINS = 16, 16_000
"""Replicas are nearly free until there are so many spins in all."""

Polynomial = dict[tuple[int, ...], int]


def anneal(
    part: Part, tracker: Tracker[Values], rounds: int | None = None, first: int = 0
) -> Iterator[None]:
    """Cool so many times, each twice as slowly as the last, or for ever; yield after each sweep.

    The coolings before the `first` are skipped.
    """
    if not (terms := _polynomial(part)):
        return
    glass = _Glass(part.count, terms)
    for number in count(first) if rounds is None else range(first, rounds):
        glass.shuffle(Rng("annealing", number).below(2**32))
        for heat in np.geomspace(glass.hot, glass.cold, _FIRST_SWEEPS << min(number, 12)):
            glass.sweep(float(heat))
            yield
        glass.sweep(0)
        values = glass.best()
        tracker.improve(values, part.value(values))
        yield


def _polynomial(part: Part) -> Polynomial:
    """A multiple of the sum, less its constant: a coefficient for each product of spins."""
    terms: Polynomial = defaultdict(int)
    widest, spectrum = max(len(it.scope) for it in part.tables), cache(_spectrum)
    for scope, entries, _ in part.tables:
        for places, coefficient in spectrum(entries):
            terms[tuple(sorted(scope[it] for it in places))] += coefficient << widest - len(scope)
    return {scope: coefficient for scope, coefficient in terms.items() if coefficient}


def _spectrum(entries: tuple[int, ...]) -> list[tuple[list[int], int]]:
    """A table's Walsh transform: the places of some of its variables, and their coefficient."""
    width, sums = len(entries).bit_length() - 1, list(entries)
    for _ in range(width):
        pairs = list(zip(sums[::2], sums[1::2], strict=True))
        sums = [one + other for one, other in pairs] + [one - other for one, other in pairs]
    return [
        ([place for place in range(width) if row >> (width - 1 - place) & 1], coefficient)
        for row, coefficient in enumerate(sums)
        if row and coefficient
    ]


def _colours(size: int, terms: Polynomial) -> list[int]:
    """A greedy colouring in which no term has two variables of one colour."""
    around: list[list[int]] = [[] for _ in range(size)]
    for scope in terms:
        for position in scope:
            around[position] += scope
    colours = [-1] * size
    for position in sorted(range(size), key=lambda it: -len(around[it])):
        taken = {colours[it] for it in around[position]}
        colours[position] = next(it for it in count() if it not in taken)
    return colours


class _Glass:
    """The replicas' spins, a row for each variable by colour, and below them a row of ones."""

    def __init__(self, size: int, terms: Polynomial) -> None:
        colours = np.array(_colours(size, terms))
        self._row = np.argsort(np.argsort(colours, kind="stable"))
        width, largest = max(2, *map(len, terms)), max(map(abs, terms.values()))
        padded = np.array([(*it, *[size] * (width - len(it))) for it in terms])
        self._scopes = np.append(self._row, size)[padded]
        self._weights = np.array([it / largest for it in terms.values()])
        # A term enters the field of each of its variables, as the product of the others.
        turned = np.concatenate([np.roll(self._scopes, it, axis=1) for it in range(width)])
        order = np.argsort(turned[:, 0], kind="stable")
        weights = np.tile(self._weights, width)[order].astype(np.float32)
        owners, others = turned[order, 0], turned[order, 1:]
        starts = owners.searchsorted(np.arange(size + 1))
        self._classes: list[tuple[slice, Any, Any]] = []
        for first, last in pairwise([0, *np.bincount(colours).cumsum()]):
            run, factors = slice(starts[first], starts[last]), None
            columns, length = others[run, 0], size + 1
            if width > 2:
                factors, length = others[run].T.copy(), len(columns)
                columns = np.arange(length)
            rows = (weights[run], columns, starts[first : last + 1] - starts[first])
            fields = csr_array(rows, shape=(last - first, length))
            self._classes.append((slice(first, last), fields, factors))
        squares = np.bincount(owners, weights**2, size + 1)[:size]
        self.hot = _HOT * float(np.sqrt(squares.mean())) * 2 / width
        small = float(np.quantile(np.abs(self._weights), 0.25))
        self.cold = min(self.hot / 4, max(_COLD * small, self.hot / 50))
        replicas = max(1, min(_MOST_REPLICAS, _SPINS // size))
        self._spins = np.ones((size + 1, replicas), np.float32)

    def shuffle(self, seed: int) -> None:
        """Start again from random spins."""
        self._random = np.random.Generator(np.random.PCG64(seed))
        self._spins[:-1] = self._random.choice([-1, 1], self._spins[:-1].shape)

    def sweep(self, heat: float) -> None:
        """Offer each spin a flip by Metropolis's rule: it stays if its field outweighs a noise."""
        spins = self._spins
        noise = self._random.random(spins.shape, np.float32)
        noise = np.log1p(-noise, out=noise) * spins * np.float32(heat / 2)
        for rows, fields, factors in self._classes:
            field = fields @ (spins if factors is None else spins.take(factors, 0).prod(axis=0))
            field += noise[rows]
            np.copysign(spins[rows], field, out=spins[rows])

    def best(self) -> Values:
        """The values of the replica with the largest sum."""
        sums = [(self._weights * it[self._scopes].prod(axis=1)).sum() for it in self._spins.T]
        return tuple((self._spins[self._row, np.argmax(sums)] < 0).astype(int).tolist())
