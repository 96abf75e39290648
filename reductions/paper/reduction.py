"""The paper's reduction as a `Reduction`."""

from collections.abc import Sequence

from instances.matching import MatchingInstance
from instances.outcome import Outcome
from reductions.paper.market import PAPER_GADGET, Gadget
from reductions.paper.rounding import (
    PHASES,
    Choice,
    Phase,
    largest_payment,
    require_feasible,
    selection,
)
from reductions.reduction import Reduction


def paper_reduction(
    gadget: Gadget = PAPER_GADGET,
    choose: Choice = largest_payment,
    phases: Sequence[Phase] = PHASES,
) -> Reduction:
    """The paper's `Reduction` from 3D-2-Matching to RMFUP, or a variant of it.

    `gadget` has the market's numbers, and `choose` and `phases` are those of `round_outcome`. Its
    `forward`, `lift` and `extract` take linear time.

    >>> import hardmarket as hm
    >>> reduction = hm.paper_reduction()
    >>> reduction.extract(hm.k4(), reduction.lift(hm.k4(), [2]))
    (2,)
    """

    def extract(instance: MatchingInstance, outcome: Outcome) -> tuple[int, ...]:
        require_feasible(instance, outcome, gadget)
        return selection(instance, outcome, gadget, choose, phases)

    return Reduction(
        name="the paper's reduction" if gadget == PAPER_GADGET else f"gadget {gadget}",
        forward=gadget.market,
        lift=gadget.lift,
        extract=extract,
        optimum=gadget.revenue,
        guarantee=(lambda ratio: 1 - gadget.slope() * (1 - ratio)) if gadget.gain > 0 else None,
        problem="matching",
    )
