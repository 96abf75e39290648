"""3D-2-Matching: choose the most triplets that share no element. Each element is in two."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations
from numbers import Integral
from typing import Any, Unpack

from checkers.matching import check_matching
from checkers.report import Report, rejected
from exact.matching.solve import MatchingSolution, solve_matching
from exact.models.model import Model
from exact.scheduler import Progress, salvaging
from instances.conflict_graph import disjoint_union
from instances.constraints import ELEMENT, Constraint, System
from instances.documents import instance_from, member, to_document
from instances.errors import InputError, quoted
from instances.examples import k4, prism
from instances.files import FilePath, expect, read_instances, read_matching
from instances.gadget import SOURCES
from instances.generators.exhaustive import connected_instances
from instances.generators.random_matching import random_matching
from instances.generators.stretched import stretched_matching
from instances.jsontext import Document
from instances.kinds.kind import thinned
from instances.matching import MatchingInstance
from instances.readers.request import ReadOptions
from instances.rng import Rng
from reductions.paper.reduction import paper_reduction
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.solution import Solution
from reductions.problems.rmfup import CERTIFIED_SIZE
from reductions.reduction import Reduction

Selection = tuple[int, ...]


class Matching(Modelled[MatchingInstance, Selection]):
    """A solution is the positions of its triplets."""

    name, kind, hardness = "matching", MatchingInstance, Fraction(94, 95)
    noun, symbol, figure = "matching", "M*", "matching"
    measure, cited = "size", SOURCES["matching"][1]

    def instances(self, seed: int) -> Iterator[MatchingInstance]:
        return (it for stage in self.stages(seed, False).values() for it in stage)

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[MatchingInstance]]:
        """The census; unions, which bring a lost match close to the optimum; shuffled ones."""
        unions = ([k4()] * 2, [k4(), prism()], [k4()] * 12, [prism()] * 8)
        each = 8 if thorough else 2
        seeds = (Rng("own", index, seed).below(10**9) for index in range(14 * each))
        return {
            "census": [
                it for size in range(4, 13 if thorough else 11, 2) for it in census_of(size)
            ],
            "unions": list(map(disjoint_union, unions)),
            "random-3d2m": [random_matching(4 + n // each * 2, it) for n, it in enumerate(seeds)],
        }

    def outside(self, instance: MatchingInstance) -> str | None:
        if instance.triplets and instance.is_3d2m:
            return None
        return "not 3D-2-Matching with at least one triplet"

    def adopt(self, returned: object) -> Any:
        """Any iterable of integers will do, numpy's too."""
        if not isinstance(returned, Iterable):
            return returned
        return tuple(int(it) if _is_position(it) else it for it in returned)

    def check(self, instance: MatchingInstance, solution: Selection) -> Report:
        if not isinstance(solution, Iterable) or not all(map(_is_position, solution)):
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
        return self.solve(instance, time_limit)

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

    def smaller(self, instance: MatchingInstance) -> Iterator[MatchingInstance]:
        """The census, then components, then fewer triplets. 3D-2-Matching stays that."""
        size = len(instance.triplets)
        for smaller in range(4, min(size, 9), 2):
            yield from census_of(smaller)
        if not instance.is_3d2m:
            yield from map(instance.restricted, thinned(range(size)))
            return
        if len(parts := instance.components()) > 1:
            yield from (instance.restricted(sorted(part)) for part in sorted(parts, key=len))
            for kept in thinned(parts):
                yield instance.restricted(sorted(position for part in kept for position in part))
        for pair in dict.fromkeys(instance.holders.values()) if size > 4 else ():
            with suppress(InputError):  # closing the gap may repeat a triplet
                yield _without_pair(instance, *pair)

    def planted(self, size: int, seed: int) -> tuple[MatchingInstance, Selection]:
        planting = stretched_matching(size, seed)
        return MatchingInstance(planting.instance.triplets), planting.selected

    def to_json(self, instance: MatchingInstance) -> Document:
        return to_document(instance)

    def from_json(self, document: Document) -> MatchingInstance:
        return expect(instance_from(document), MatchingInstance)

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> MatchingInstance:
        return read_matching(path, **options)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Any]:
        return read_instances(path, **options)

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


@cache
def census_of(size: int) -> tuple[MatchingInstance, ...]:
    """Every connected 3D-2-Matching instance of this size, up to renaming."""
    return tuple(found.instance for found in connected_instances(size))


def _is_position(item: object) -> bool:
    return isinstance(item, Integral) and not isinstance(item, bool)


def _without_pair(instance: MatchingInstance, one: int, other: int) -> MatchingInstance:
    """Drop two triplets, and in each set make one element of the two that they leave behind."""
    kept, merged = instance.triplets[one], instance.triplets[other]
    return MatchingInstance(
        [kept[column] if label == merged[column] else label for column, label in enumerate(triplet)]
        for position, triplet in enumerate(instance.triplets)
        if position not in (one, other)
    )
