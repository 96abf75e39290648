"""Exact cover: can sets be chosen so that each element is in exactly one of them?"""

from collections.abc import Mapping

from exact.models.model import Model
from instances.sets import SetSystem
from reductions.problems.base.modelled import Choosing


class ExactCover(Choosing[SetSystem]):
    """A solution has a 1 at the position of each chosen set."""

    name, kind, noun = "exact-cover", SetSystem, "exact cover"

    def things(self, instance: SetSystem) -> range:
        return range(len(instance.sets))

    def fault(self, instance: SetSystem, chosen: Mapping[int, int]) -> str | None:
        counts = ((it, sum(chosen[at] for at in row)) for it, row in instance.holders.items())
        return next((f"the element {it} is in {n} chosen sets" for it, n in counts if n != 1), None)

    def constrain(self, instance: SetSystem, model: Model, chosen: Mapping[int, int]) -> None:
        for positions in instance.holders.values():
            model.exactly_one(chosen[at] for at in positions)


PROBLEM = ExactCover()
