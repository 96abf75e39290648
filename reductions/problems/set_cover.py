"""Set cover: choose the fewest sets, so that each element is in one of them."""

from collections.abc import Mapping

from exact.models.model import Model
from instances.sets import SetSystem
from reductions.problems.base.modelled import Choosing


class SetCover(Choosing[SetSystem]):
    """A solution has a 1 at the position of each chosen set."""

    name, kind, maximise = "set-cover", SetSystem, False
    noun, measure = "set cover", "size"
    has_close_relaxation = True

    def things(self, instance: SetSystem) -> range:
        return range(len(instance.sets))

    def fault(self, instance: SetSystem, chosen: Mapping[int, int]) -> str | None:
        bare = (it for it, at in instance.holders.items() if not any(map(chosen.get, at)))
        return next((f"the element {it} is in no chosen set" for it in bare), None)

    def value(self, instance: SetSystem, solution: Mapping[int, int]) -> int:
        return sum(solution.values())

    def constrain(self, instance: SetSystem, model: Model, chosen: Mapping[int, int]) -> None:
        model.clauses += ([chosen[at] for at in it] for it in instance.holders.values())
        model.objective = dict.fromkeys(chosen.values(), 1)


PROBLEM = SetCover()
