"""Russian doll search on a cover market with few variables, thousands of nodes at a time.

With a *spin* of ±1 for each variable, the revenue is a polynomial. Spins are fixed in one order,
and a *doll* is the terms that lie wholly among the last few. The dolls are solved from the smallest
up, and each one's maximum bounds the unfixed part of the next. A term with one spin left adds to
that spin's *field*, which is worth at most its size. The integer types are chosen not to overflow.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from math import gcd, prod

import numpy as np

from exact.errors import SolverError
from exact.rmfup.cover import Cover
from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.scheduler import Proof, Tracker

Terms = dict[tuple[int, ...], int]
"""The weight of each product of spins."""

_BATCH = 8192
_MAX_SPINS = 128
_MAX_CLAUSE = 7
"""A clause of k literals becomes 2^k terms."""


def suits_dolls(cover: Cover) -> bool:
    """Whether there are few enough variables, in short enough clauses."""
    spins = {abs(literal) for clause in cover.clauses for literal in clause}
    return len(spins) <= _MAX_SPINS and all(len(it) <= _MAX_CLAUSE for it in cover.clauses)


def search_dolls(problem: IntegerMarket, cover: Cover, tracker: Tracker[Pricing]) -> Iterator[None]:
    """Solve the problem exhaustively, and yield every millisecond or so."""
    shift = max(map(len, cover.clauses), default=0)
    terms = _polynomial(cover, shift)
    constant, unit = terms.pop((), 0), gcd(*terms.values())
    place = {variable: at for at, variable in enumerate(_order(terms))}
    placed = {tuple(sorted(place[it] for it in term)): terms[term] // unit for term in terms}
    dolls = _Dolls(placed, len(place))
    for first in reversed(range(len(place))):
        dolls.extend(first)
        if not 0 < first < len(place) // 6:  # these cost more than their bounds would save
            yield from dolls.solve(first)
    true = {variable for variable, at in place.items() if dolls.spins[at] > 0}
    earned = problem.offer(cover.prices(true), tracker).total
    if earned << shift != constant + unit * dolls.most[0]:
        raise SolverError("the doll search's prices do not earn what it counted")
    tracker.limit(earned)
    tracker.prove("dolls", Proof.ENUMERATION)


def _polynomial(cover: Cover, shift: int) -> Terms:
    """The revenue times 2^shift. A clause is broken if the product of all (1 − literal)/2 is 1."""
    terms = Counter[tuple[int, ...]]({(): cover.ceiling << shift})
    for clause, weight in cover.clauses.items():
        for size in range(len(clause) + 1):
            for literals in combinations(sorted(clause, key=abs), size):
                sign = prod(-1 if it > 0 else 1 for it in literals)
                terms[tuple(map(abs, literals))] -= sign * weight << (shift - len(clause))
    return {term: weight for term, weight in terms.items() if weight}


def _order(terms: Terms) -> list[int]:
    """Next comes the variable that does most to complete terms, so that bounds fall early."""
    holding: dict[int, list[tuple[int, ...]]] = {}
    for term in terms:
        for variable in term:
            holding.setdefault(variable, []).append(term)
    urgency = {term: abs(weight) for term, weight in terms.items()}
    order = []
    while holding:
        order.append(max(holding, key=lambda it: sum(map(urgency.__getitem__, holding[it]))))
        for term in holding.pop(order[-1]):
            urgency[term] *= 3
    return order


class _Dolls:
    """`most[k]` bounds the terms from spin k on, and `spins` is the last doll's best choice."""

    def __init__(self, terms: Terms, size: int) -> None:
        self.terms, self.size = terms, size
        self.most, self.spins = [0] * (size + 1), [1] * size
        load = Counter[int]()
        self._pairs = np.zeros((size, size, 1), object)
        for term, weight in terms.items():
            load[term[-1]] += abs(weight)
            if len(term) == 2:
                self._pairs[term] = weight
        self._field_type = np.min_scalar_type(-max(load.values(), default=0) - 1)
        self._sum_type = np.min_scalar_type(-load.total() - 1)
        self._pairs = self._pairs.astype(self._field_type)

    def extend(self, first: int) -> None:
        """Add a spin to the last doll, with its better sign and the plainest bound."""
        new = {term: weight for term, weight in self.terms.items() if term[0] == first}
        self.most[first] = self.most[first + 1] + sum(map(abs, new.values()))
        self.spins[first] = 1 if self._value(new) >= 0 else -1

    def solve(self, first: int) -> Iterator[None]:
        """Find the doll's maximum, depth first by batches of nodes.

        A node is a column of `state`: the spins before `at`, then the fields of the others.
        """
        terms = {term: weight for term, weight in self.terms.items() if term[0] >= first}
        best, unfixed = self._value(terms), list(self.most)
        longer: list[Terms] = [{} for _ in self.spins]  # by the spin that leaves them one more
        for term, weight in terms.items():
            if len(term) > 2:
                longer[term[-2]][term] = weight
                for depth in range(term[0] + 1, term[-2] + 1):
                    unfixed[depth] += abs(weight)
        symmetric = all(len(term) % 2 == 0 for term in terms)
        stack = [(first, np.zeros((self.size, 1), self._field_type), np.zeros(1, self._sum_type))]
        while stack and best < self.most[first]:
            at, state, value = stack.pop()
            signs = np.array([1] if symmetric and at == first else [1, -1], self._field_type)
            spin = np.repeat(signs, len(value))
            state, value = np.tile(state, len(signs)), np.tile(value, len(signs))
            value += spin * (state[at] + terms.get((at,), 0))
            state[at], fields = spin, state[at + 1 :]
            if self._pairs[at].any():
                fields += self._pairs[at, at + 1 :] * spin
            for term, weight in longer[at].items():
                state[term[-1]] += weight * prod(state[it] for it in term[:-1])
            bound = value + np.abs(fields).sum(axis=0, dtype=self._sum_type)
            alive = np.flatnonzero(bound > best - unfixed[at + 1])
            if len(alive) and not len(fields):
                best, self.spins[first:] = int(value.max()), state[first:, value.argmax()].tolist()
            elif len(alive):
                batches = [alive]
                if len(alive) > _BATCH:
                    batches = np.array_split(alive[bound[alive].argsort(kind="stable")], 2)
                stack += [(at + 1, state.take(it, axis=1), value[it]) for it in batches]
            yield
        self.most[first] = best

    def _value(self, terms: Terms) -> int:
        return sum(weight * prod(self.spins[it] for it in term) for term, weight in terms.items())
