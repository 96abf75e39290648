"""3D-2-Matching: choose the most triplets that share no element. Each element is in two."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Any

from checkers.matching import check_matching
from checkers.report import Report, rejected
from exact.matching.solve import MatchingSolution, solve_matching
from exact.models.model import Model
from exact.scheduler import Progress, salvaging
from exact.work import spend, steps_left
from instances.constraints import ELEMENT, Constraint, System
from instances.documents import member
from instances.errors import InputError, quoted
from instances.files import expect
from instances.gadget import SOURCES
from instances.generators.stretched import stretched_matching
from instances.jsontext import Document
from instances.matching import MatchingInstance
from instances.numbers import is_integer
from instances.rng import Rng
from reductions.paper.reduction import paper_reduction
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.solution import Solution
from reductions.problems.rmfup import CERTIFIED_SIZE
from reductions.reduction import Reduction

Selection = tuple[int, ...]


class Matching(Modelled[MatchingInstance, Selection], _shipped=True):
    """A solution is the positions of its triplets."""

    name, kind, hardness = "matching", MatchingInstance, Fraction(94, 95)
    noun, symbol, figure = "matching", "M*", "matching"
    chooses_parts = False
    measure, cited = "size", SOURCES["matching"][1]

    def outside(self, instance: MatchingInstance) -> str | None:
        if instance.triplets and instance.is_3d2m:
            return None
        return "not 3D-2-Matching with at least one triplet"

    def adopt(self, returned: object) -> Any:
        """Any iterable of integers will do, numpy's too."""
        if not isinstance(returned, Iterable):
            return returned
        return tuple(int(it) if is_integer(it) else it for it in returned)

    def check(self, instance: MatchingInstance, solution: Selection) -> Report:
        if not isinstance(solution, Iterable) or not all(map(is_integer, solution)):
            return rejected("position", f"{quoted(solution)} is not positions of triplets")
        return check_matching(instance, solution)

    def value(self, instance: MatchingInstance, solution: Selection) -> int:
        return len(solution)

    def solve(
        self,
        instance: MatchingInstance,
        time_limit: float | None = None,
        method: str = "auto",
        progress: Progress | None = None,
    ) -> Solution[Selection]:
        with salvaging(as_solution):
            return as_solution(best_matching(instance, time_limit, method, progress))

    def solve_case(
        self, instance: MatchingInstance, time_limit: float | None
    ) -> Solution[Selection]:
        """Under a limit on work, by MaxSAT, unless it is small enough to end in a moment."""
        if steps_left() is None:
            return self.solve(instance, time_limit)
        if len(instance.triplets) > 60:
            return self.solve_model(instance, time_limit)
        spend(150 * len(instance.triplets))
        return self.solve(instance)

    def model(self, instance: MatchingInstance) -> Model:
        model = Model()
        bits = [model.variable(position) for position in range(len(instance.triplets))]
        for holders in instance.holders.values():
            model.clauses += ([-bits[one], -bits[other]] for one, other in combinations(holders, 2))
        model.objective = dict.fromkeys(bits, 1)
        model.decode = lambda values: tuple(at for at, it in enumerate(bits) if it in values)
        return model

    def to_lift(self, instance: MatchingInstance, best: Selection, rng: Rng) -> Iterator[Selection]:
        """Parts of the best, the empty matching, and maximal ones at random."""
        yield from (best[1:], best[::2], ())
        for _ in range(3):
            used, selected = set[tuple[int, str]](), []
            for position in rng.shuffled(range(len(instance.triplets))):
                if used.isdisjoint(elements := set(enumerate(instance.triplets[position]))):
                    used |= elements
                    selected.append(position)
            yield tuple(sorted(selected))

    def planted(self, size: int, seed: int) -> tuple[MatchingInstance, Selection]:
        planting = stretched_matching(size, seed)
        return MatchingInstance(planting.instance.triplets), planting.selected

    def solution_json(self, instance: MatchingInstance, solution: Selection) -> Document:
        bits = dict.fromkeys(map(str, range(len(instance.triplets))), 0)
        bits |= dict.fromkeys(map(str, solution), 1)
        return {"size": len(solution), "selected": list(solution), "assignment": bits}

    def solution_from(self, instance: MatchingInstance, document: Document) -> Selection:
        return tuple(member(document, "selected", list))

    @cached_property
    def reduction(self) -> Reduction:
        return paper_reduction()

    def system(self, instance: MatchingInstance) -> System:
        """For gadgets: a variable for each triplet, and a constraint for each element."""
        if not expect(instance, MatchingInstance).is_3d2m:
            raise InputError("a gadget needs 3D-2-Matching: every element in exactly two triplets")
        names = tuple(f"t{position}" for position in range(len(instance.triplets)))
        return System(names, (ELEMENT,), tuple(map(Constraint, instance.holders.values())))

    def solution_of(self, system: System, values: Sequence[int]) -> Selection:
        """The positions of the ones."""
        return tuple(position for position, bit in enumerate(values) if bit)

    def values_of(self, system: System, solution: Selection) -> list[int]:
        """A 1 at each position of the matching."""
        chosen = set(solution)
        return [int(position in chosen) for position in range(len(system.variables))]


PROBLEM = Matching()


def best_matching(
    instance: MatchingInstance,
    time_limit: float | None,
    method: str = "auto",
    progress: Progress | None = None,
) -> MatchingSolution:
    """Solve within the time limit, with a certificate where that is affordable."""
    certify = max(map(len, instance.components()), default=0) <= CERTIFIED_SIZE
    return solve_matching(instance, method, time_limit, certify, progress=progress)


def as_solution(found: MatchingSolution) -> Solution[Selection]:
    """The matching solver's answer as any problem's."""
    return Solution(found.selected, found.size, found.proof, found.bound)
