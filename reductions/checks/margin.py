"""How far above the ground state the nearest wrong state lies. Penalties are tuned by it."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from instances.display import Brief
from instances.jsontext import Document
from instances.numbers import magnitude, plain, rational, text
from reductions.checks.reduction_study import ReductionStudy
from reductions.problems.base.solution import Value

_STATES, _STEPS = (8, 128, 1024), 250_000


@dataclass(frozen=True)
class Margin(Brief):
    """The least energy by which a state that decodes to no optimal solution lies above the ground.

    Attributes:
        energy: that difference, over all the instances that were run.
        instance: the JSON of the source's instance on which it is least.
        state: the wrong state there, by name.
        unsettled: on so many instances the lowest states were all right, and were too many to go
            through. The margin may be less there.

    >>> import hardmarket as hm
    >>> triangle = hm.Graph("abc", [("a", "b"), ("b", "c"), ("a", "c")])
    >>> print(hm.verify(triangle, reduction=hm.shipped_reduction("max-cut", "qubo")).margin.energy)
    2
    """

    energy: Value
    instance: Document
    state: Document
    unsettled: int = 0

    def document(self) -> Document:
        """The margin as JSON."""
        return vars(self) | {"energy": text(self.energy)}

    @classmethod
    def least(cls, documents: Iterable[Document]) -> "Margin | None":
        """The least of what `margin_of` gave; None if no wrong state was found."""
        rows = [(plain(rational(it["energy"])), it) for it in documents]
        if not (found := [row for row in rows if "state" in row[1]]):
            return None
        energy, nearest = min(found, key=lambda row: row[0])
        unsettled = sum(least < energy for least, _ in rows)
        return cls(energy, nearest["instance"], nearest["state"], unsettled)


def margin_of(study: ReductionStudy) -> Document | None:
    """One instance's margin and wrong state, or else what the margin is at least.

    None if the instance has no solution, or every state is right.
    """
    target, image, way_back = study.target, study.image.instance, study.way_back
    if study.is_unsolved or not study.optimal(study.best).exists:
        return None
    ground = study.optimal(study.image_best).value
    for most in _STATES if study.effort else _STATES[:2]:
        listing = study.listing(None, most, _STEPS if study.effort else _STEPS // 10)
        for state, found in zip(
            listing.solutions, way_back.extracted(listing.solutions), strict=False
        ):
            if not way_back.is_right(found):
                energy = target.loss(target.value(image, state), ground)
                study.come_close(
                    Fraction(energy, max(map(magnitude, image.values()), default=0) or 1)
                )
                return {"energy": text(energy), "instance": study.document(), "state": dict(state)}
        if listing.whole:
            return None
        if len(listing.solutions) < most:  # the steps ran out
            break
    last = target.value(image, listing.solutions[-1]) if listing.solutions else ground
    return {"energy": text(target.loss(last, ground))}
