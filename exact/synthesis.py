"""The best gadget of a class, by linear programming with row generation.

The method is that of Trevisan, Sorkin, Sudan and Williamson, "Gadgets, approximation, and linear
programming". HiGHS works in floats; what it suggests is made rational, and then checked.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import highspy
import numpy as np

from checkers.gadget_class import GadgetClass, Term
from exact.deadlines import seconds_left
from exact.errors import Undecided
from exact.highs import new_highs

_ROWS_AT_ONCE, _TOLERANCE = 60, 1e-8
_DENOMINATORS = (10**3, 10**5, 10**7)


@dataclass(frozen=True)
class Weights:
    """A gadget with offset + slope × yes = 1, still to be checked; and a checked bound.

    `least_threshold` holds for the whole class, by the multiples in `dual` of the states' rows.
    """

    weights: dict[Term, Fraction]
    slope: Fraction
    least_threshold: Fraction
    dual: dict[int, Fraction]


def best_weights(
    kind: GadgetClass, terms: Sequence[Term], deadline: float | None = None
) -> Weights:
    """The weights with the largest slope; of those, ones that use few goods and fewer helpers."""
    program = _Program(kind, terms, deadline)
    slope = program.optimise([0] * len(terms) + [-1])[-1]
    multiples = [-it for it in program.highs.getSolution().row_dual]
    for denominator in _DENOMINATORS:
        dual = {
            s: q
            for s, it in zip(program.states, multiples, strict=True)
            if (q := _near(it, denominator))
        }
        if (least := kind.least_threshold(list(terms), dual)) is not None:
            break
    else:
        raise Undecided("the dual solution could not be made exact")
    ports = len(kind.signs) * len(kind.predicate.variables)
    program.highs.changeColBounds(len(terms), slope, slope)
    found = program.optimise(
        [it.mask.bit_count() + 9 * (it.mask >> ports).bit_count() for it in terms] + [0]
    )
    numbers = [_near(it, _DENOMINATORS[1]) for it in found]
    weights = {term: it for term, it in zip(terms, numbers, strict=False) if it}
    return Weights(weights, numbers[-1], least, dual)


def _near(number: float, denominator: int) -> Fraction:
    return (
        Fraction(number).limit_denominator(denominator) if abs(number) > _TOLERANCE else Fraction(0)
    )


class _Program:
    """A column for each term and one for the slope; a row for each lift, and each state met."""

    def __init__(self, kind: GadgetClass, terms: Sequence[Term], deadline: float | None) -> None:
        self.deadline = deadline
        self.masks, self.patterns = (np.array([it[at] for it in terms]) for at in (0, 1))
        widest = max(len(it.pays) for it in terms)
        self.pays = np.array([it.pays + (0,) * (widest - len(it.pays)) for it in terms], np.int8)
        of_ports = range(1 << len(kind.signs) * len(kind.predicate.variables))
        shortfalls = np.array([float(kind.shortfall(it)) for it in of_ports])
        self.shortfalls = np.resize(shortfalls, 1 << len(kind.goods))  # the ports are the low bits
        self.highs: Any = new_highs()
        self.highs.addVars(len(terms) + 1, np.zeros(len(terms) + 1), np.full(len(terms) + 1, 1e6))
        self.states: list[int] = []
        self._add(kind.lifts, 1)

    def optimise(self, costs: Sequence[int]) -> list[float]:
        """Minimise, adding the most violated states until there are none."""
        self.highs.changeColsCost(len(costs), np.arange(len(costs)), np.array(costs, float))
        everywhere = np.arange(len(self.shortfalls))
        while True:
            seconds_left(self.deadline, "the best gadget")
            self.highs.run()
            if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                raise Undecided("HiGHS did not solve the gadget's linear program")
            found = np.array(self.highs.getSolution().col_value)
            used = np.flatnonzero(found[:-1] > 0)
            excess = self._paid(everywhere, used) @ found[used] + found[-1] * self.shortfalls - 1
            excess[self.states] = 0
            worst = np.argsort(-excess, kind="stable")[:_ROWS_AT_ONCE]
            if not (violated := [int(it) for it in worst if excess[it] > _TOLERANCE]):
                return [float(it) for it in found]
            self._add(violated, -np.inf)

    def _paid(self, states: Any, terms: Any) -> Any:
        differing = (np.asarray(states)[:, None] ^ self.patterns[terms]) & self.masks[terms]
        return self.pays[terms, np.bitwise_count(differing)]

    def _add(self, states: list[int], least: float) -> None:
        rows = np.column_stack(
            (self._paid(states, np.arange(len(self.masks))), self.shortfalls[states])
        )
        for row in rows:
            places = np.flatnonzero(row)
            self.highs.addRow(least, 1, len(places), places, row[places])
        self.states += states
