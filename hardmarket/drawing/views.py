"""What can be drawn, and how large it may be."""

from fractions import Fraction
from itertools import pairwise

from checkers.feasibility import require_known_names
from hardmarket.drawing.markets import market_picture
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.triplets import instance_picture, rounding_picture
from instances import limits
from instances.documents import Instance
from instances.errors import InputError
from instances.files import expect
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import ZERO
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.rng import Rng
from reductions.gadget import PAPER_GADGET, Gadget, element_name, good_name
from reductions.rounding import Rounding, round_feasible, round_outcome

MAX_TRIPLETS, MAX_ROWS, MAX_VALUES = 100, 250, 600


def draw(instance: Instance, outcome: Outcome | VariableOutcome | None = None) -> Picture:
    """A matching instance or a market. A market's outcome is shown as it is, feasible or not.

    >>> from instances.examples import k4
    >>> draw(k4()).svg().count("<circle")
    4
    """
    if isinstance(instance, MatchingInstance) and outcome is None:
        limits.enforce(len(instance.triplets), MAX_TRIPLETS, "triplets in a drawing")
        return instance_picture(instance)
    windows = None
    if isinstance(instance, OnlineMarket) and outcome is None:
        windows, instance = instance.active, instance.market
    market = expect(instance, Market)
    rows = max(len(market.buyers), len(market.goods))
    limits.enforce(rows, MAX_ROWS, "buyers or goods in a drawing")
    limits.enforce(sum(len(it.values) for it in market.buyers), MAX_VALUES, "values in a drawing")
    if outcome is not None:
        require_known_names(market, outcome)
    return market_picture(market, outcome, windows)


def draw_rounding(
    instance: MatchingInstance,
    outcome: Outcome | None = None,
    gadget: Gadget = PAPER_GADGET,
    seed: int = 0,
) -> Picture:
    """The rounding of a feasible outcome; with none, of a random one that keeps the phases busy."""
    size = len(expect(instance, MatchingInstance).triplets)
    limits.enforce(size, MAX_TRIPLETS, "triplets in a drawing")
    if outcome is None:
        rng = Rng("drawing", seed)
        outcomes = (_sample(instance, gadget, rng) for _ in range(2000 // max(size, 10)))
        outcome = max(outcomes, key=lambda it: _interest(round_feasible(instance, it, gadget)))
    elif not isinstance(outcome, Outcome):
        raise InputError("only an outcome with prices can be rounded")
    return rounding_picture(instance, round_outcome(instance, outcome, gadget))


def _sample(instance: MatchingInstance, gadget: Gadget, rng: Rng) -> Outcome:
    """Each element splits its payment in halves, and each price is the least that is feasible."""
    prices = {good_name(position): ZERO for position in range(len(instance.triplets))}
    payments: dict[str, dict[str, Fraction]] = {}
    for element, holders in instance.holders.items():
        row = payments[element_name(element)] = {}
        for good in (good_name(rng.choice(holders)), good_name(rng.choice(holders))):
            row[good] = row.get(good, ZERO) + gadget.element_payment / 2
            prices[good] += gadget.element_payment / 2
    return Outcome.from_payments(prices, payments)


def _interest(rounding: Rounding) -> tuple[int, int]:
    changes = sum(before != after for (_, before), (_, after) in pairwise(rounding.states))
    return changes, len(rounding.selected)
