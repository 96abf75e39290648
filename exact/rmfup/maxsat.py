"""RMFUP as MaxSAT: for cover markets, and for any market whose scaled numbers are small.

A cover market is weighted clauses as it stands. Otherwise payments are counted in units, or coins.
A buyer whose budget no goods compete for is folded into its goods, which gives each good a
guaranteed revenue. For the other buyers there is a Boolean for each coin that they may pay to a
good, and a cardinality constraint for the budget. A soft clause stands for each coin that a good
can earn above its guarantee: it holds if some level collects enough of them.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

from pysat.card import ITotalizer
from pysat.formula import WCNF, IDPool

from exact.errors import SolverError
from exact.maxsat import at_most, minimise_cost
from exact.rmfup.cover import Cover, as_cover
from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.presolve import gainful_levels
from exact.rmfup.walk import accept
from exact.scheduler import Tracker
from instances import limits
from instances.errors import sat_interrupts

_MAX_COINS = 200
"""RC2's time grows faster than the cube of a payment's size, even with two goods."""

_Encoding = tuple[WCNF, int, Callable[[set[int]], list[int]]]
"""A formula, the revenue if it costs nothing, and the prices that a model's true literals mean."""


def require_encodable(problem: IntegerMarket) -> None:
    """Refuse numbers that are too large to count in coins: n coins take about n² clauses."""
    if as_cover(problem) is not None:
        return
    size = 0
    offered = [0] * len(problem.budgets)
    for good in range(len(problem.bids)):
        purse: dict[int, int] = {}
        for level in gainful_levels(problem, good)[1]:
            counts = {b: min(problem.budgets[b], level.most - level.base) for b in level.payers}
            size += sum(counts.values()) ** 2
            limits.enforce(size, limits.MAX_CLAUSES, "clauses for coin MaxSAT")
            purse.update({b: max(count, purse.get(b, 0)) for b, count in counts.items()})
        for buyer, count in purse.items():
            limits.enforce(count, _MAX_COINS, "coins in one payment, in clauses for coin MaxSAT")
            offered[buyer] += count
    size += sum(n * min(n, budget) for n, budget in zip(offered, problem.budgets, strict=True))
    limits.enforce(size, limits.MAX_CLAUSES, "clauses for coin MaxSAT")


def needs_no_counting(problem: IntegerMarket) -> bool:
    """Whether each shared budget is one coin, and a level gains only with every coin on offer.

    The encoding then has no counters over payments, on which SAT solvers are slow.
    """
    if any(
        shared and budget > 1
        for shared, budget in zip(problem.shared, problem.budgets, strict=True)
    ):
        return False
    for good in range(len(problem.bids)):
        safe, levels = gainful_levels(problem, good)
        if any(level.base + level.count != safe.base + 1 for level in levels):
            return False
    return True


@sat_interrupts()
def solve_by_maxsat(problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    """Solve the problem with RC2, and take its word once the exact revenue confirms its count."""
    cover = None if needs_no_counting(problem) else as_cover(problem)
    formula, ceiling, prices = _in_coins(problem) if cover is None else _in_clauses(cover)
    true, cost = minimise_cost(formula, lambda cost: tracker.limit(ceiling - cost))
    if problem.offer(prices(true), tracker).total != ceiling - cost:
        raise SolverError("MaxSAT's prices do not earn what it counted")
    accept("maxsat", problem, tracker)


def _in_clauses(cover: Cover) -> _Encoding:
    """A clause is hard if one of its literals can be made true for no more than its weight."""
    against, formula = Counter[int](), WCNF()
    for clause, weight in cover.clauses.items():
        for literal in clause:
            against[-literal] += weight if len(clause) == 1 else cover.ceiling
    for clause, weight in cover.clauses.items():
        hard = len(clause) > 1 and any(against[literal] <= weight for literal in clause)
        formula.append(sorted(clause), weight=None if hard else weight)
    return formula, cover.ceiling, cover.prices


def _in_coins(problem: IntegerMarket) -> _Encoding:
    formula, pool = WCNF(), IDPool()
    wallets: list[list[int]] = [[] for _ in problem.budgets]
    prices, ceiling = [], 0
    reasons: list[tuple[int, int, int, int]] = []  # revenue, good, price, the literal that gives it
    for good in range(len(problem.bids)):
        safe, levels = gainful_levels(problem, good)
        prices.append(safe.price)
        coins: dict[int, list[int]] = {}
        ways: dict[int, list[int]] = {}
        for level in levels:
            offered = []
            for buyer in level.payers:
                count = min(problem.budgets[buyer], level.most - level.base)
                purse = coins.setdefault(buyer, [])
                purse += [pool.id() for _ in range(count - len(purse))]
                offered += purse[:count]
            revenues = range(safe.base + 1, level.most + 1)
            literals = _enough(formula, pool, offered, [sum_ - level.base for sum_ in revenues])
            for revenue, literal in zip(revenues, literals, strict=True):
                ways.setdefault(revenue, []).append(literal)
                reasons.append((revenue, good, level.price, literal))
        for buyer, purse in coins.items():
            formula.extend([[-later, earlier] for earlier, later in pairwise(purse)])
            wallets[buyer] += purse
        for clause in ways.values():
            formula.append(clause, weight=1)
        ceiling += safe.base + len(ways)
    for wallet, budget in zip(wallets, problem.budgets, strict=True):
        if len(wallet) > budget:
            formula.extend(at_most(wallet, budget, pool))

    def chosen(true: set[int]) -> list[int]:
        raised = {good: price for _, good, price, literal in sorted(reasons) if literal in true}
        return [raised.get(good, price) for good, price in enumerate(prices)]

    return formula, ceiling, chosen


def _enough(formula: WCNF, pool: IDPool, coins: list[int], needs: list[int]) -> Iterator[int]:
    """For each need, a literal that is true only if that many of the coins are."""
    if needs == [len(coins)]:
        literal = pool.id()
        formula.extend([[-literal, coin] for coin in coins])
        yield literal
        return
    with ITotalizer([-coin for coin in coins], len(coins) - needs[0], pool.top) as missing:
        formula.extend(missing.cnf.clauses)
        pool.top = max(pool.top, missing.top_id)
        for need in needs:
            yield -missing.rhs[len(coins) - need]
