"""Is a cited gap one that cannot hold? A table proves a relation, and the gap is only cited.

No check can show that a gap holds. These show that one does not, so that it gives no threshold.

- The threshold would be below 0.655, which `approximate` earns in polynomial time.
- There are no negations, and setting each variable by a biased coin earns more than `no`. No
  instance then has so low an optimum.
- The constraint is linear, or it is supermodular and there are no negations. Its sums can then be
  maximised in polynomial time.

The first and the last assume P ≠ NP.
"""

from fractions import Fraction
from itertools import combinations

from instances.constraints import Predicate
from instances.gadget import SOURCES, Gap
from instances.numbers import text, total

_BIASES = tuple(Fraction(sixtieths, 60) for sixtieths in range(61))
_EARNED = Fraction(655, 1000)
"""What `approximate` promises. A checker imports no solver, so a test keeps the two equal."""
_UNLESS = "The cited gap cannot hold unless P = NP"


def gap_objection(predicate: Predicate, gap: Gap) -> str:
    """Why no theorem gives this gap for sums of this constraint; empty if no reason is known."""
    if (predicate, gap) in SOURCES.values():
        return ""
    if not predicate.negations:
        floor = max(_with_biased_coins(predicate, bias) for bias in _BIASES)
        if floor > gap.no:
            return (
                "The cited gap cannot hold: with no negations, every optimum is at least "
                f"{text(floor)} of the weight, which is above {text(gap.no)}"
            )
    gains = _interactions(predicate)
    if all(gain == 0 if predicate.negations else gain >= 0 for gain in gains):
        return f"{_UNLESS}: a sum of these constraints is supermodular and easy to maximise"
    return ""


def threshold_objection(threshold: Fraction) -> str:
    """Why RMFUP is not hard above this share; empty if it may be."""
    if threshold < _EARNED:
        return (
            f"{_UNLESS}: it would make a share below 0.655 hard, and `approximate` earns that "
            "in polynomial time"
        )
    return ""


def _with_biased_coins(predicate: Predicate, bias: Fraction) -> Fraction:
    """The expectation of f when each variable is 1 with this chance."""
    return total(
        value * bias ** sum(row) * (1 - bias) ** row.count(0)
        for row, value in zip(predicate.rows, predicate.table, strict=True)
    )


def _interactions(predicate: Predicate) -> list[Fraction]:
    """f(1, 1) − f(1, 0) − f(0, 1) + f(0, 0), for each two variables and each value of the rest."""
    f, bits = predicate.table, [1 << place for place in range(len(predicate.variables))]
    return [
        f[rest | one | other] - f[rest | one] - f[rest | other] + f[rest]
        for one, other in combinations(bits, 2)
        for rest in range(len(f))
        if not rest & (one | other)
    ]
