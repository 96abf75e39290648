from fractions import Fraction as F
from itertools import combinations, product

import pytest

from checkers.gadget_class import GadgetClass, Term, cover_terms
from exact.synthesis import best_weights
from instances.gadget import SOURCES

XOR = GadgetClass(*SOURCES["max-3lin"], ("",))


def constraints(widest, pays):
    """Each constraint on up to so many literals, which pays by how many of them are true."""
    for size in range(1, widest + 1):
        for goods in combinations(range(len(XOR.goods)), size):
            for flips in product((0, 1), repeat=size):
                pattern = sum(flip << good for good, flip in zip(goods, flips, strict=True))
                table = tuple(int(pays(true, size)) for true in range(size + 1))
                yield Term(sum(1 << good for good in goods), pattern, table)


@pytest.mark.parametrize(
    ("widest", "pays", "alpha", "threshold"),
    [
        (3, lambda true, size: true > 0, 4, "7/8"),
        (2, lambda true, size: true > 0, 11, "21/22"),
        (2, lambda true, size: true % 2, 6, "11/12"),
        (2, lambda true, size: true == size, 5, "9/10"),
    ],
    ids=["3-SAT", "2-SAT", "2-Lin", "2-AND"],
)
def test_the_published_optima(widest, pays, alpha, threshold):
    """Trevisan, Sorkin, Sudan and Williamson: Gadgets, approximation, and linear programming."""
    found = best_weights(XOR, list(constraints(widest, pays)))
    assert (1 / found.slope, found.least_threshold) == (alpha, F(threshold))
    used = sum(1 << good for good in range(14) if any(it.mask >> good & 1 for it in found.weights))
    best = {}
    for state in (it for it in range(2**14) if not it & ~(used | 7)):
        paid = sum(weight for term, weight in found.weights.items() if term.at(state))
        best[state & 7] = max(best.get(state & 7, 0), paid)
    assert all(
        it == 1 if not x.bit_count() % 2 else it <= 1 - found.slope for x, it in best.items()
    )


def test_the_helpers_are_all_the_other_functions():
    counts = {name: len(GadgetClass(*source, ("", "~")).goods) for name, source in SOURCES.items()}
    assert counts == {"matching": 2**3 - 2, "max-cut": 2**4 - 2, "max-3lin": 2**4 - 2}


def test_a_false_dual_proves_nothing():
    kind = GadgetClass(*SOURCES["matching"], ("~",))
    terms = list(cover_terms(6, 6))
    dual = best_weights(kind, terms).dual
    assert kind.least_threshold(terms, dual) == F(664, 665)
    assert kind.least_threshold(terms, {state: 3 * it for state, it in dual.items()}) == F(664, 665)
    for state in dual:
        lower = kind.least_threshold(terms, dual | {state: dual[state] - F(1, 10**9)})
        assert lower is None or lower <= F(664, 665)
    assert kind.least_threshold(terms, dual | {kind.lifts[0]: dual[kind.lifts[0]] - 1}) is None
    assert kind.least_threshold(terms, {}) is None
    stranger = next(it for it in range(64) if it not in kind.lifts and it not in dual)
    assert kind.least_threshold([], dual | {stranger: -F(1, 10**9)}) is None
    assert kind.least_threshold([], {kind.lifts[1]: F(1)}) is None
