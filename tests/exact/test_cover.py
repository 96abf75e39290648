import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from exact.errors import SolverError
from exact.rmfup import dolls, methods
from exact.rmfup.cover import as_cover
from exact.rmfup.greedy import greedy_incumbent
from exact.rmfup.integer_market import split
from exact.rmfup.maxsat import solve_by_maxsat
from exact.rmfup.solve import solve_rmfup
from exact.scheduler import Tracker
from instances.market import Buyer, Market
from tests.oracles import brute_rmfup, seeded_market


def cover_market(owners, shared):
    """`shared` lists budgets, each with its goods."""
    high = 1 + max(owners) + sum(budget for budget, _ in shared)
    buyers = [Buyer(f"owner {g}", cost, {str(g): cost}) for g, cost in enumerate(owners)]
    for number, (budget, goods) in enumerate(shared):
        buyers.append(Buyer(str(number), budget, dict.fromkeys(map(str, goods), high)))
    return Market(map(str, range(len(owners))), buyers)


def best_cover(owners, shared):
    return max(
        sum(cost for cost, raised in zip(owners, dear, strict=True) if not raised)
        + sum(budget for budget, goods in shared if any(dear[g] for g in goods))
        for dear in product((False, True), repeat=len(owners))
    )


def random_cover(seed):
    """Often with pairs that are, or just fail to be, opposites; on scales that fill each type."""
    rng = random.Random(seed)
    size, scale = rng.choice((4, 6, 8)), rng.choice((1, 1, 1, 9, 2000, 2**27, 2**59, 10**30))

    def number(most):
        return rng.randint(0, most * scale)

    pairs = [(number(9), (g, g + 1)) for g in range(0, size, 2) if seed % 2]
    others = [(number(4), rng.sample(range(size), rng.randint(1, 4))) for _ in range(size * 2)]
    return [number(6) for _ in range(size)], pairs + others


def parity_cover(variables, equations):
    degree = [sum(v in three for three, _ in equations) for v in range(variables)]
    shared = [(degree[v], (2 * v, 2 * v + 1)) for v in range(variables)]
    for three, parity in equations:
        signs = (it for it in product((0, 1), repeat=3) if sum(it) % 2 == parity)
        shared += [(2, [2 * v + s for v, s in zip(three, it, strict=True)]) for it in signs]
    return [degree[g // 2] for g in range(2 * variables)], shared


def by_dolls(problem, tracker):
    list(dolls.search_dolls(problem, as_cover(problem), tracker))


def revenue_by(method, market):
    revenue = 0
    for part in split(market):
        method(part.problem, tracker := Tracker(greedy_incumbent(part.problem)))
        assert tracker.incumbent.proof is not None
        revenue += part.unit * tracker.incumbent.value
    return revenue


@pytest.mark.parametrize("method", [by_dolls, solve_by_maxsat])
def test_cover_methods_equal_the_definition(method, monkeypatch):
    monkeypatch.setattr(dolls, "_BATCH", 3)
    for seed in range(300):
        cover = random_cover(seed)
        assert revenue_by(method, cover_market(*cover)) == best_cover(*cover), seed


def test_whatever_is_taken_for_a_cover_market_is_one():
    verdicts = set()
    for seed in range(400):
        market = seeded_market(seed)
        verdicts.add(covers := all(as_cover(part.problem) for part in split(market)))
        assert not covers or revenue_by(by_dolls, market) == brute_rmfup(market), seed
    assert verdicts == {False, True}


@pytest.mark.parametrize("seed", range(6))
def test_opposite_goods_become_one_variable(seed):
    rng = random.Random(seed)
    equations = [(three, rng.randrange(2)) for three in combinations(range(5), 3)]
    cover = parity_cover(5, [*equations, (equations[0][0], seed % 2)])
    (part,) = split(market := cover_market(*cover))
    assert len({abs(literal) for literal, *_ in as_cover(part.problem).goods}) == 5
    assert revenue_by(by_dolls, market) == best_cover(*cover)


def cut_market(size):
    rng = random.Random(size)
    edges = [edge for edge in combinations(range(size), 2) if rng.random() < 0.5]
    return cover_market([sum(v in e for e in edges) for v in range(size)], [(2, e) for e in edges])


def test_auto_takes_dolls_and_then_races_maxsat(monkeypatch):
    market = cut_market(14)
    expected = solve_rmfup(market, certify=True).revenue
    solution = solve_rmfup(market)
    assert (solution.revenue, solution.methods, solution.proof) == (
        expected,
        ("dolls",),
        "enumeration",
    )
    monkeypatch.setattr(methods, "_DOLL_TURNS_ALONE", 1)
    monkeypatch.setattr(methods, "_sharing", lambda *_: None)
    solution = solve_rmfup(market)
    assert (solution.revenue, solution.methods) == (expected, ("maxsat",))


def test_a_miscounting_doll_search_is_not_believed(monkeypatch):
    real = dolls._polynomial
    monkeypatch.setattr(dolls, "_polynomial", lambda *it: real(*it) | {(): 0})
    with pytest.raises(SolverError, match="do not earn"):
        revenue_by(by_dolls, cut_market(8))


@pytest.mark.parametrize("method", [by_dolls, solve_by_maxsat])
def test_an_optimum_below_the_best_outcome_proves_nothing(method):
    (part,) = split(cover_market([1, 1], [(2, (0, 1))]))
    better = replace(greedy_incumbent(part.problem), value=4, bound=5)  # the optimum is 3
    with pytest.raises(SolverError, match="bound is below"):
        method(part.problem, Tracker(better))
