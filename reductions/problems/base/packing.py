"""What the problems on items share: a solution is a packing, which one exact search finds."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence

from exact.deadlines import deadline_after
from exact.errors import insist
from exact.knapsack import best_packing
from exact.models.model import Model
from exact.scheduler import Proof
from instances.items import Items
from instances.numbers import Exact, plain, text
from reductions.problems.base.modelled import Choosing
from reductions.problems.base.solution import Solution
from reductions.problems.base.watching import Tell


class Packing(Choosing[Items]):
    """The chosen items fit in the `room`. For a decision, they must fill it exactly."""

    kind = Items

    @abstractmethod
    def room(self, instance: Items) -> Exact:
        """What the chosen items may weigh."""

    def things(self, instance: Items) -> range:
        return range(len(self.instance_kind.fitted(instance).weights))

    def fault(self, instance: Items, chosen: Mapping[int, int]) -> str | None:
        weight, room = total_of(instance.weights, chosen), self.room(instance)
        if weight > room or (self.is_decision and weight < room):
            limit = "not" if self.is_decision else "above"
            return f"the chosen items weigh {text(weight)}, {limit} {text(room)}"
        return None

    def constrain(self, instance: Items, model: Model, chosen: Mapping[int, int]) -> None:
        load = dict(zip(chosen.values(), instance.weights, strict=True))
        model.require(load, "==" if self.is_decision else "<=", self.room(instance))
        model.objective = dict(zip(chosen.values(), instance.values or (), strict=False))

    def _search(
        self, instance: Items, method: str, time_limit: float | None, tell: Tell | None
    ) -> Solution[Mapping[int, int]]:
        """Exact, in time for the number of items times the room. At the limit it is Undecided."""
        weights, room = self.instance_kind.fitted(instance).weights, self.room(instance)
        goal, deadline = room if self.is_decision else 0, deadline_after(time_limit)
        bits = best_packing(weights, instance.values or weights, room, goal, deadline)
        answer = None if bits is None else dict(enumerate(bits))
        if answer is not None:
            insist(self.check(instance, answer), "the packing")
        return self.concluded(instance, answer, Proof.ENUMERATION)


def total_of(numbers: Sequence[Exact], chosen: Mapping[int, int]) -> Exact:
    """The sum of the numbers at the chosen positions."""
    return plain(sum(it for position, it in enumerate(numbers) if chosen[position]))
