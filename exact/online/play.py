"""Online algorithms as callables, and the referee that runs them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from checkers.feasibility import check_feasible
from exact.fppe import solve_fppe
from instances.display import Brief, Sheet, Tabular, counted
from instances.errors import InputError, quoted, within
from instances.frozen import FrozenDict
from instances.market import Market
from instances.numbers import pretty, total
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome, lines_of
from instances.rounds import round_market


@dataclass(frozen=True)
class Round(Brief):
    """All that an online algorithm may know in round `number` of `rounds`, counted from 1.

    `market` has the active buyers with the budgets they have left, and `active` their windows.

    >>> import hardmarket as hm
    >>> def watching(now):
    ...     print(now.number, {it.name: str(it.budget) for it in now.market.buyers})
    ...     return hm.online_fppe(now)
    >>> run = hm.run_online(hm.figure_3(), watching)
    1 {'1': '2', '2': '6'}
    2 {'2': '23/4', '3': '4'}
    """

    number: int
    rounds: int
    market: Market
    active: Mapping[str, tuple[int, int]]


OnlineAlgorithm = Callable[[Round], Outcome | VariableOutcome]
"""Called once for each round, in order. It returns a feasible outcome of that round's market."""


@dataclass(frozen=True)
class OnlineRun(Tabular):
    """The outcomes of the `rounds`, and the budgets `remaining` after each to its buyers.

    `to_frame()` has a row for each share in each round.

    >>> import hardmarket as hm
    >>> run = hm.run_online(hm.figure_3())
    >>> print(run.rounds[0].revenue, run.remaining[0]["2"], run.revenue)
    9/4 23/4 33/4
    """

    rounds: tuple[Outcome | VariableOutcome, ...]
    remaining: tuple[Mapping[str, Fraction], ...]
    _gist = ("revenue", "rounds", "remaining")

    @cached_property
    def revenue(self) -> Fraction:
        """The revenue of all rounds."""
        return total(outcome.revenue for outcome in self.rounds)

    def _sheet(self) -> Sheet:
        columns = ("share", "price", "payment")
        rows = (
            (number, buyer, good, *map(figures.get, columns), left[buyer])
            for number, (it, left) in enumerate(zip(self.rounds, self.remaining, strict=True), 1)
            for buyer, good, figures in lines_of(it)
            if buyer and good
        )
        caption = f"Revenue {pretty(self.revenue)} in {counted(round=len(self.rounds))}"
        return Sheet(caption, ("round", "buyer", "good", *columns, "remaining"), rows)


def online_fppe(now: Round) -> Outcome:
    """Algorithm 1: the `Outcome` of `solve_fppe` on a `Round`'s buyers and remaining budgets.

    >>> import hardmarket as hm
    >>> print(hm.run_online(hm.figure_3(), hm.online_fppe).revenue)
    33/4
    """
    return solve_fppe(now.market)


def run_online(online: OnlineMarket, algorithm: OnlineAlgorithm = online_fppe) -> OnlineRun:
    """Play every round of an online market, and return the `OnlineRun`.

    `algorithm` is called once a round with a `Round`, and returns an `Outcome` or a
    `VariableOutcome` for its market. One that is not feasible is an InputError that names the
    round.

    >>> import hardmarket as hm
    >>> hm.run_online(hm.figure_3(), lambda now: hm.solve_rmfup(now.market).outcome).revenue
    Fraction(9, 1)
    """
    referee = Referee(algorithm)
    for _ in range(online.rounds):
        referee.play_next(online)
    return referee.run()


class Referee:
    """Keeps the accounts. The market is given anew each round, so an adversary can add buyers."""

    def __init__(self, algorithm: OnlineAlgorithm) -> None:
        self._algorithm = algorithm
        self._left: dict[str, Fraction] = {}
        self._rounds: list[Outcome | VariableOutcome] = []
        self._remaining: list[Mapping[str, Fraction]] = []

    def play_next(self, online: OnlineMarket) -> Outcome | VariableOutcome:
        """Ask for the next round's outcome, check it, and charge the buyers."""
        number = len(self._rounds) + 1
        for buyer in online.market.buyers:
            self._left.setdefault(buyer.name, buyer.budget)
        market = round_market(online, number, self._left)
        windows = FrozenDict((buyer.name, online.active[buyer.name]) for buyer in market.buyers)
        outcome = self._algorithm(Round(number, online.rounds, market, windows))
        with within(f"the algorithm's answer in round {number}"):
            if not isinstance(outcome, Outcome | VariableOutcome):
                raise InputError(f"expected an outcome, found {quoted(outcome)}")
            if not (report := check_feasible(market, outcome)):
                raise InputError(f"not feasible: {report}")
        for name, payments in outcome.payments.items():
            self._left[name] -= total(payments.values())
        self._rounds.append(outcome)
        self._remaining.append(FrozenDict((name, self._left[name]) for name in windows))
        return outcome

    def run(self) -> OnlineRun:
        """The rounds played so far."""
        return OnlineRun(tuple(self._rounds), tuple(self._remaining))
