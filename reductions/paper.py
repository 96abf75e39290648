"""The paper's reduction as a `Reduction`."""

from collections.abc import Sequence

from instances.matching import MatchingInstance
from instances.outcome import Outcome
from reductions.gadget import PAPER_GADGET, Gadget
from reductions.reduction import Reduction
from reductions.rounding import PHASES, Choice, Phase, largest_payment, round_outcome


def paper_reduction(
    gadget: Gadget = PAPER_GADGET,
    choose: Choice = largest_payment,
    phases: Sequence[Phase] = PHASES,
) -> Reduction:
    """The reduction of section 3, or a variant with other numbers or another rounding.

    >>> from instances.examples import k4
    >>> reduction = paper_reduction()
    >>> reduction.extract(k4(), reduction.lift(k4(), [2]))
    (2,)
    """

    def extract(instance: MatchingInstance, outcome: Outcome) -> tuple[int, ...]:
        return round_outcome(instance, outcome, gadget, choose, phases).selected

    return Reduction(
        name="the paper's reduction" if gadget == PAPER_GADGET else f"gadget {gadget}",
        forward=gadget.market,
        lift=gadget.lift,
        extract=extract,
        optimum=gadget.revenue,
        guarantee=(lambda ratio: 1 - gadget.slope() * (1 - ratio)) if gadget.gain > 0 else None,
    )
