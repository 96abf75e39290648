"""Good outcomes and bounds with no search tree: the relaxation and annealing, turn about.

On a large market, one core runs the exact method. The other takes turns between the phases of the
approximation, which lower the bound, and simulated annealing, which improves the prices.
"""

from collections.abc import Iterator
from itertools import count

from exact.rmfup.annealing import anneal
from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.relaxation import Relaxation
from exact.rmfup.steps import BetaStep
from exact.scheduler import Proof, Tracker

_PHASES = 7
"""Later phases of the relaxation hardly lower its bound."""


def improve(
    problem: IntegerMarket,
    tracker: Tracker[Pricing],
    rounds: int | None = None,
    phases: int = _PHASES,
) -> Iterator[None]:
    """Work for so many rounds, each twice as long as the last, or for ever; yield now and then."""
    relaxation = Relaxation(problem, tracker)
    for number in count() if rounds is None else range(rounds):
        while number and relaxation.phases < min(number + 2, phases):
            relaxation.run_phase()
            yield
            if _closes(relaxation):
                return
        yield from anneal(relaxation, 4 << number if number else 1)
        if _closes(relaxation):
            return


def relax(problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    """Only the relaxation, for its bound."""
    relaxation = Relaxation(problem, tracker)
    while relaxation.phases < _PHASES and not _closes(relaxation):
        relaxation.run_phase()


def _closes(relaxation: Relaxation) -> bool:
    """If the relaxation's own bound has been reached, its β is a proof of one step."""
    tracker, scale = relaxation.tracker, relaxation.scale
    if closes := relaxation.bound == tracker.incumbent.value:
        beta = [scale - weight for weight in relaxation.weights]
        tracker.prove("relaxation", Proof.CERTIFICATE, [BetaStep("close", beta, scale)])
    return closes
