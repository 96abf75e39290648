"""Simulated annealing on prices: move one good's price, and mend the payments near it."""

from collections.abc import Iterator
from math import exp, log

from exact.rmfup.relaxation import Relaxation
from exact.rmfup.sales import best_sale
from exact.rmfup.walk import Walk
from instances.rng import Rng

_HOT, _COLD = 0.3, 0.04
"""The first and last temperature, as shares of the usual loss of a losing move."""
_LENIENCY = 4
"""A level is tried if it costs the bound at most this many times the good's share of the gap."""
_FEW_LEVELS = 20
"""With more, neighbouring levels hardly differ, and all are tried."""
_TURN = 64


def anneal(relaxation: Relaxation, sweeps: int) -> Iterator[None]:
    """Cool once from the best outcome, moving each price `sweeps` times; yield every few moves.

    A move's search for payments is cut short; an exact flow at the end collects what was missed.
    """
    problem, tracker = relaxation.problem, relaxation.tracker
    random = Rng("annealing", sweeps).random
    walk = Walk(problem, tracker.incumbent.answer)
    menus = list(_menus(relaxation, walk.places))
    usual, losses = 0.0, 0  # the mean logarithm of a loss over its good's price
    for sweep in range(sweeps):
        heat = _HOT * (_COLD / _HOT) ** (sweep / sweeps)
        for turn, (good, menu, size) in enumerate(menus, 1):
            at, jump = menu.index(walk.places[good]), int((len(menu) / 2) ** random() ** 3)
            sides = [it for it in (at - jump, at + jump) if 0 <= it < len(menu)]
            if (gain := walk.move(good, menu[sides[int(random() * len(sides))]])) < 0:
                loss, losses = log(-gain) - size, losses + 1
                usual += (loss - usual) / min(losses, 1000)
                if exp(min(loss - usual, 9)) > -heat * log(1 - random()):
                    walk.undo()
            if turn % _TURN == 0:
                yield
        if walk.revenue > tracker.incumbent.value:
            tracker.improve(walk.pricing(), walk.revenue)
        yield
    problem.offer(walk.pricing().prices, tracker)


def _menus(relaxation: Relaxation, places: list[int]) -> Iterator[tuple[int, list[int], float]]:
    """Each good that has a choice, the places of its likely levels, and the log of its price."""
    problem, now = relaxation.problem, relaxation.tracker.incumbent
    terms = problem.budgets, relaxation.weights, relaxation.scale
    allowance = _LENIENCY * relaxation.scale * (now.bound - now.value) // now.bound
    for good, levels in enumerate(problem.levels):
        menu, price = list(range(len(levels))), levels[places[good]]
        if relaxation.phases and len(levels) <= _FEW_LEVELS:
            offers = ([(level, it) for it in problem.payers(good, level)] for level in levels)
            worth = [best_sale(it, *terms)[0] for it in offers]
            least = min(max(worth) - allowance * price, worth[places[good]])
            menu = [place for place in menu if worth[place] >= least]
        if len(menu) > 1:
            yield good, menu, log(price)
