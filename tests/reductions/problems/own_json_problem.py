"""Max-3-SAT with its own cases and JSON, as the second release asked for; and a reduction.

With m clauses, each literal is a good that is *dear* (priced above m) when the literal is true. A
clause is a buyer of 1 on its literals. A literal's owner pays m while it is cheap, and the two
literals of a variable share a buyer of m. So making both dear costs all that it can gain, and

    RMFUP = 2 × variables × clauses + the most clauses that can hold.
"""

import itertools
import random
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from hardmarket import Buyer, Market, Outcome, Problem, Reduction

Formula = tuple[tuple[int, ...], ...]  # clauses of literals, as in DIMACS
Literals = frozenset[int]  # a solution: the literals that are true


def variables(formula: Formula) -> list[int]:
    return sorted({abs(literal) for clause in formula for literal in clause})


class Max3Sat(Problem[Formula, Literals]):
    name = "Max-3-SAT"

    def instances(self, seed: int) -> Iterator[Formula]:
        rng = random.Random(seed)
        for size in range(1, 31):
            triples = (rng.sample(range(1, 4 + size // 10), 3) for _ in range(size))
            yield tuple(tuple(rng.choice((v, -v)) for v in triple) for triple in triples)

    def candidates(self, formula: Formula) -> Iterator[Literals]:
        return map(frozenset, itertools.product(*((v, -v) for v in variables(formula))))

    def check(self, formula: Formula, true: Literals) -> bool:
        return sorted(map(abs, true)) == variables(formula)

    def value(self, formula: Formula, true: Literals) -> int:
        return sum(not true.isdisjoint(clause) for clause in formula)

    def smaller(self, formula: Formula) -> Iterator[Formula]:
        return (formula[:at] + formula[at + 1 :] for at in range(len(formula)) if formula[1:])

    def to_json(self, formula: Formula) -> dict[str, Any]:
        return {"clauses": formula}

    def from_json(self, document: dict[str, Any]) -> Formula:
        return tuple(map(tuple, document["clauses"]))


def forward(formula: Formula) -> Market:
    m, literals = len(formula), [sign * v for v in variables(formula) for sign in (1, -1)]
    buyers = [Buyer(f"owner {it}", m, {str(it): m}) for it in literals]
    wishes = [(f"clause {at}", 1, clause) for at, clause in enumerate(formula)]
    wishes += [(f"pair {v}", m, (v, -v)) for v in variables(formula)]
    buyers += [Buyer(name, b, {str(it): 2 * m for it in goods}) for name, b, goods in wishes]
    return Market(map(str, literals), buyers)


def lift(formula: Formula, true: Literals) -> Outcome:
    m = len(formula)
    prices = {str(it): 2 * m for it in true} | {str(-it): m for it in true}
    shares = {f"owner {-it}": {str(-it): Fraction(1)} for it in true}
    shares |= {f"pair {abs(it)}": {str(it): Fraction(1, 2)} for it in true}
    for at, clause in enumerate(formula):
        if held := true.intersection(clause):
            shares[f"clause {at}"] = {str(min(held)): Fraction(1, 2 * m)}
    return Outcome(prices, shares)


def extract(formula: Formula, outcome: Outcome) -> Literals:
    dear = {int(good) for good, price in outcome.prices.items() if price > len(formula)}
    return frozenset(v if v in dear else -v for v in variables(formula))


def optimum(formula: Formula, satisfied: int) -> int:
    return 2 * len(variables(formula)) * len(formula) + satisfied


reduction = Reduction(
    "from Max-3-SAT", forward, lift, extract, optimum, problem=Max3Sat(), keeps_revenue=True
)
