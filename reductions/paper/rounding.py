"""Algorithm 2: round a feasible outcome until its dear goods form a matching.

The phases keep payments, not shares, and each starts from the result of the one before. (As
printed they all restart from the input; docs/mathematics/misprints.md has that case.)

The rounding is also run on traced outcomes, whose numbers are unknowns, and where each comparison
splits the run in two. To keep those paths few, a phase reads a price only when it needs it, and
looks up a buyer's payments by good instead of iterating over them.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from checkers.feasibility import check_feasible
from instances.display import Brief
from instances.errors import InputError, quoted
from instances.frozen import FrozenDict
from instances.matching import MatchingInstance
from instances.numbers import ZERO, total
from instances.outcome import Outcome, Table
from reductions.paper.market import PAPER_GADGET, Gadget, element_name, good_name, special_name

Choice = Callable[[str, Mapping[str, Fraction]], str]
"""Phase III's choice: (element buyer, its positive payments by good) → the good that it keeps."""


def largest_payment(buyer: str, payments: Mapping[str, Fraction]) -> str:
    """Keep the good that the buyer pays most for; of equals, the earliest triplet."""
    return max(payments, key=payments.__getitem__)


@dataclass(frozen=True)
class State(Brief):
    """Prices and payments between two phases, with the setting that the phases need."""

    instance: MatchingInstance
    gadget: Gadget
    choose: Choice
    prices: Mapping[str, Fraction]
    payments: Table

    @property
    def revenue(self) -> Fraction:
        """The sum of all payments."""
        return total(paid for row in self.payments.values() for paid in row.values())

    def outcome(self) -> Outcome:
        """The same prices and payments as an outcome."""
        return Outcome.from_payments(self.prices, self.payments)


Phase = Callable[[State], State]


def raise_prices(state: State) -> State:
    """Phase I: prices up to 2/3 become 2/3, and all others 1."""
    low, high = state.gadget.special_value, state.gadget.element_value
    return replace(state, prices=_Raised(state.prices, low, high))


def sell_weak_goods(state: State) -> State:
    """Phase II: a good whose elements pay at most 2/3 goes to its special buyer alone."""
    return _sell_to_special_buyers(state, range(len(state.instance.triplets)))


def concentrate_budgets(state: State) -> State:
    """Phase III: an element that pays anything pays 1/3, for one of the goods that it pays for."""
    payments = _rows(state)
    for buyer, goods in _names(state.instance).wanted.items():
        row = payments.get(buyer, {})
        if options := {good: paid for good in goods if (paid := row.get(good, ZERO))}:
            kept = state.choose(buyer, options)
            if kept not in options:
                raise InputError(f"phase III: buyer {buyer} does not pay for {quoted(kept)}")
            payments[buyer] = {kept: state.gadget.element_payment}
    return replace(state, payments=payments)


def sell_partial_goods(state: State) -> State:
    """Phase IV: a good priced 1 that has lost an element goes to its special buyer alone."""
    return _sell_to_special_buyers(state, _dear_positions(state))


PHASES: tuple[Phase, ...] = (raise_prices, sell_weak_goods, concentrate_budgets, sell_partial_goods)


@dataclass(frozen=True)
class Rounding(Brief):
    """What `round_outcome` found: the rounded `outcome`, and the matching `selected`, as positions.

    `states` has the prices and payments of the input and after each phase, and `trace` their
    revenues, each with the phase's name.

    >>> import hardmarket as hm
    >>> rounding = hm.round_outcome(hm.k4(), hm.Outcome({"t0": "9/10"}, {"E1:a1": {"t0": "1/3"}}))
    >>> [str(revenue) for _, revenue in rounding.trace]
    ['3/10', '3/10', '8/3', '8/3', '8/3']
    """

    states: tuple[tuple[str, State], ...]
    outcome: Outcome
    selected: tuple[int, ...]
    _gist = ("selected", "trace", "outcome")

    @property
    def trace(self) -> tuple[tuple[str, Fraction], ...]:
        """The revenue of the input, then after each phase."""
        return tuple((name, state.revenue) for name, state in self.states)


def round_outcome(
    instance: MatchingInstance,
    outcome: Outcome,
    gadget: Gadget = PAPER_GADGET,
    choose: Choice = largest_payment,
    phases: Sequence[Phase] = PHASES,
) -> Rounding:
    """Round a feasible `outcome` of `gadget.market(instance)` to a matching, as Algorithm 2 does.

    `phases` are functions from state to state, by default the four `PHASES`. `choose(buyer,
    payments)` is phase III's choice: from an element buyer's positive payments by good, the good to
    keep; by default the one paid most for.

    Returns a `Rounding`, exactly and in linear time. It is not checked: that is Lemma 1's claim. An
    infeasible outcome is an InputError.

    >>> import hardmarket as hm
    >>> hm.round_outcome(hm.k4(), hm.Gadget().lift(hm.k4(), [2])).selected
    (2,)
    """
    require_feasible(instance, outcome, gadget)
    return round_feasible(instance, outcome, gadget, choose, phases)


def round_feasible(
    instance: MatchingInstance,
    outcome: Outcome,
    gadget: Gadget = PAPER_GADGET,
    choose: Choice = largest_payment,
    phases: Sequence[Phase] = PHASES,
) -> Rounding:
    """`round_outcome` for a caller who has checked feasibility already."""
    states = tuple(_states(instance, outcome, gadget, choose, phases))
    return Rounding(states, states[-1][1].outcome(), _dear_positions(states[-1][1]))


def selection(
    instance: MatchingInstance,
    outcome: Outcome,
    gadget: Gadget = PAPER_GADGET,
    choose: Choice = largest_payment,
    phases: Sequence[Phase] = PHASES,
) -> tuple[int, ...]:
    """The matching that `round_feasible` would select, without building its outcome."""
    *_, (_, last) = _states(instance, outcome, gadget, choose, phases)
    return _dear_positions(last)


def require_feasible(instance: MatchingInstance, outcome: Outcome, gadget: Gadget) -> None:
    """Refuse an infeasible outcome. A traced outcome of this market is feasible by construction."""
    market = gadget.market(instance)
    if getattr(outcome, "feasible_in", None) != market and not (
        report := check_feasible(market, outcome)
    ):
        raise InputError(f"only a feasible outcome can be rounded: {report}")


def _states(
    instance: MatchingInstance,
    outcome: Outcome,
    gadget: Gadget,
    choose: Choice,
    phases: Sequence[Phase],
) -> Iterator[tuple[str, State]]:
    prices = {good: outcome.prices.get(good, ZERO) for good in _names(instance).goods}
    yield "input", (state := State(instance, gadget, choose, prices, outcome.payments))
    for phase in phases:
        yield getattr(phase, "__name__", "phase"), (state := phase(state))


class _Raised(Mapping[str, Fraction]):
    """Phase I's prices. Each is worked out when it is read, so a trace splits only on those."""

    def __init__(self, prices: Mapping[str, Fraction], low: Fraction, high: Fraction) -> None:
        self._prices, self._low, self._high = prices, low, high

    def __getitem__(self, good: str) -> Fraction:
        return self._low if self._prices[good] <= self._low else self._high

    def __iter__(self) -> Iterator[str]:
        return iter(self._prices)

    def __len__(self) -> int:
        return len(self._prices)

    def __repr__(self) -> str:
        return repr(dict(self))


class _Names(NamedTuple):
    """By position, the goods with their special and element buyers; and each element's goods."""

    goods: list[str]
    specials: list[str]
    elements: list[tuple[str, ...]]
    wanted: dict[str, tuple[str, ...]]


@lru_cache(maxsize=1)
def _names(instance: MatchingInstance) -> _Names:
    positions = range(len(instance.triplets))
    goods = list(map(good_name, positions))
    buyers = {it: element_name(it) for it in instance.holders}
    return _Names(
        goods,
        list(map(special_name, positions)),
        [tuple(buyers[it] for it in enumerate(triplet)) for triplet in instance.triplets],
        {buyers[it]: tuple(goods[at] for at in held) for it, held in instance.holders.items()},
    )


def _rows(state: State) -> dict[str, Mapping[str, Fraction]]:
    """A copy of the payments. A traced table is read by name: to iterate it would split the run."""
    if type(state.payments) in (dict, FrozenDict):
        return dict(state.payments)
    names = _names(state.instance)
    return {buyer: state.payments.get(buyer, {}) for buyer in (*names.wanted, *names.specials)}


def _dear_positions(state: State) -> tuple[int, ...]:
    goods, dear = enumerate(_names(state.instance).goods), state.gadget.element_value
    return tuple(position for position, good in goods if state.prices[good] == dear)


def _sell_to_special_buyers(state: State, candidates: Sequence[int]) -> State:
    gadget, names = state.gadget, _names(state.instance)
    payments, sold = _rows(state), set[str]()
    for position in candidates:
        good = names.goods[position]
        one, two, three = [payments.get(it, {}).get(good, ZERO) for it in names.elements[position]]
        if one + two + three <= gadget.special_payment:
            sold.add(good)
            payments[names.specials[position]] = {good: gadget.special_payment}
    for buyer, goods in names.wanted.items():
        if (row := payments.get(buyer)) is not None:
            payments[buyer] = {
                good: paid for good in goods if good not in sold and (paid := row.get(good, ZERO))
            }
    prices = {it: gadget.special_value if it in sold else state.prices[it] for it in state.prices}
    return replace(state, prices=prices, payments=payments)
