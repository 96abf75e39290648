"""Problems that are a weighted sum of constraints on Boolean variables."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import comb
from typing import Any

from checkers.assignment import check_assignment
from checkers.report import Report
from exact.boolean.solve import BooleanSolution, solve_system
from exact.errors import SolverError, insist
from exact.models.model import Model
from exact.scheduler import salvaging
from exact.work import spend, steps_left
from instances import limits
from instances.boolean import Assignment, Graph
from instances.constraints import Constraint, Predicate, System
from instances.errors import InputError
from instances.files import expect
from instances.generators.provenance import provenance
from instances.jsontext import Document
from instances.kinds.composers import Composer
from instances.kinds.kind import thinned
from instances.numbers import ONE
from instances.rng import Rng
from reductions.problems.base.interface import Given
from reductions.problems.base.modelled import Modelled
from reductions.problems.base.solution import Solution, Value
from reductions.problems.base.watching import Effort

_ENUMERATED = 16
"""Up to so many variables, `solve` goes through all assignments in a moment."""


class BooleanProblem(Modelled[Given, Assignment], _shipped=True):
    """A subclass says how its instances become a `System`, and back. A solution is an assignment.

    By default an instance is a graph, with a variable for each vertex and a constraint for each
    edge. The solver and the gadgets see only the system, and `check` and `value` never do.
    """

    predicate: Predicate
    kind: type = Graph
    weighted = has_methods = True
    noun, plural = "assignment", "edges"

    def system(self, instance: Given) -> System:
        """The instance as constraints. `predicate` is the first of the system's predicates."""
        graph = expect(instance, Graph)
        edges = map(Constraint, positions(graph.vertices, graph.edges), graph.weights)
        return System(graph.vertices, (self.predicate,), tuple(edges))

    def build(
        self,
        names: Sequence[str],
        constraints: Sequence[Constraint],
        origin: Document | None = None,
    ) -> Any:
        """The instance with these variables and these constraints of `predicate`."""
        edges = ([names[position] for position in it.scope] for it in constraints)
        return Graph(names, edges, (it.weight for it in constraints), origin)

    def solution_of(self, system: System, values: Sequence[int]) -> Assignment:
        """The values by name."""
        return dict(zip(system.variables, values, strict=True))

    def values_of(self, system: System, solution: Assignment) -> list[int]:
        """The values by position."""
        return [solution[name] for name in system.variables]

    def choices(self, instance: Given) -> Mapping[str, Collection[int]]:
        return dict.fromkeys(self.variables(instance), (0, 1))

    def variables(self, instance: Any) -> Sequence[str]:
        """The names that a solution gives values to."""
        return expect(instance, Graph).vertices if self.kind is Graph else instance.variables

    def check(self, instance: Given, solution: Assignment) -> Report:
        return check_assignment(self.variables(instance), solution)

    def _search(self, instance: Given, effort: Effort) -> Solution[Assignment]:
        method, time_limit, tell, progress = effort
        system = self.system(instance)

        def checked(found: BooleanSolution) -> Solution[Assignment]:
            answer = self.solution_of(system, found.values)
            insist(self.check(instance, answer), "the assignment")
            if self.value(instance, answer) != found.value:
                raise SolverError("the assignment is not worth what the solver counted")
            return Solution(answer, found.value, found.proof, found.bound)

        on_solution = None if tell is None else lambda found: tell(checked(found))
        with salvaging(checked):
            return checked(solve_system(system, method, time_limit, progress, on_solution))

    def _constraints(self, instance: Any) -> int:
        if self.kind is Graph:
            return super()._constraints(instance)
        return len(self.system(instance).constraints)

    def _bound(self, instance: Given) -> Value:
        system = self.system(instance)
        ends = [(min(it.table), max(it.table)) for it in system.predicates]
        counts = Counter((it.kind, it.weight) for it in system.constraints)
        return sum(n * weight * ends[kind][weight > 0] for (kind, weight), n in counts.items())

    def solve_case(self, instance: Given, time_limit: float | None) -> Solution[Assignment]:
        """`solve` races its methods, whose work cannot be counted, on all but small instances."""
        if steps_left() is None:
            return self.solve(instance, time_limit)
        if (count := len(self.variables(instance))) > _ENUMERATED:
            return self.solve_model(instance, time_limit)
        spend(300 + 30 * self._constraints(instance) + 2**count // 50)
        return self.solve(instance)

    def _composer(self) -> Composer:
        return (self.instance_kind.composer() if self._is_shipped else None) or super()._composer()

    def model(self, instance: Given) -> Model:
        return system_model(self.system(instance))

    def to_lift(self, instance: Given, best: Assignment, rng: Rng) -> Iterator[Assignment]:
        """The best with a variable changed, the two constant assignments, and random ones."""
        system = self.system(instance)
        near, count = self.values_of(system, best), len(system.variables)
        if count:
            near[rng.choice([at for at, bit in enumerate(near) if bit] or range(count))] ^= 1
        tosses = ([rng.below(2) for _ in range(count)] for _ in range(3))
        for values in (near, [0] * count, [1] * count, *tosses):
            yield self.solution_of(system, system.completed(values))

    def instances(self, seed: int) -> Iterator[Given]:
        """One constraint, and then more and more; every other instance has weights."""
        width = len(self.predicate.variables)
        for index in range(60):
            rng = Rng(self.name, "small", index, seed)
            count = width + (index and 1 + index % 7 * index // 70)
            drawn = [self._draw(count, rng) for _ in range(1 + (index + 2) // 3 * 2 // width)]
            if self.weighted and index % 2:
                weights = (Fraction(rng.below(6), rng.between(1, 3)) for _ in drawn)
                drawn = [it._replace(weight=w) for it, w in zip(drawn, weights, strict=True)]
            yield self.build(names_to(count), drawn)

    def stages(self, seed: int, thorough: bool) -> Mapping[str, Sequence[Given]]:
        """Its own `instances`, and then any cases of its kind. Journals rely on that order."""
        return {**super().stages(seed, thorough), **self.instance_kind.stages(seed, thorough)}

    def smaller(self, instance: Given) -> Iterator[Given]:
        """Fewer constraints, then fewer variables, then weights of 1."""
        if self.kind is Graph:
            yield from super().smaller(instance)
            return
        system = self.system(instance)
        names, constraints = system.variables, [it for it in system.constraints if not it.kind]
        used = sorted({position for it in constraints for position in it.scope})
        if 0 < len(used) < len(names):
            place = {position: index for index, position in enumerate(used)}
            moved = [it._replace(scope=tuple(place[at] for at in it.scope)) for it in constraints]
            yield self.build([names[position] for position in used], moved)
        yield from (self.build(names, kept) for kept in thinned(constraints))
        if any(it.weight != 1 for it in constraints):
            yield self.build(names, [it._replace(weight=ONE) for it in constraints])

    def planted(self, size: int, seed: int) -> tuple[Given, Assignment] | None:
        """Random constraints that a hidden assignment gives their best, as many as variables."""
        rng, predicate = Rng(self.name, "planted", size, seed), self.predicate
        count = size // 2
        hidden = [rng.below(2) for _ in range(count)]
        drawn = (self._draw(count, rng) for _ in range(count << len(predicate.variables) + 1))
        fitting = (it for it in drawn if predicate.mean(it.bits(hidden)) == max(predicate.table))
        names = names_to(count)
        constraints = [it for it, _ in zip(fitting, range(count), strict=False)]
        return self.build(names, constraints), dict(zip(names, hidden, strict=True))

    def generate(self, size: int, seed: int = 0, **parameters: int) -> Given:
        """`size` variables, and random constraints on different sets of them."""
        width = len(self.predicate.variables)
        if size < width:
            raise InputError(f"size: expected at least {width}, found {size}")
        room = comb(size, width)
        count = parameters.get(self.plural, min(2 * size, room))
        heaviest = parameters.get("max_weight", 1)
        if not 0 <= count <= room:
            raise InputError(f"{self.plural}: expected 0 to {room:,} at this size, found {count}")
        if not 1 <= heaviest <= 2**53:
            raise InputError(f"max_weight: expected 1 to 2^53, found {heaviest}")
        limits.enforce(size + count, limits.MAX_GENERATED, f"variables and {self.plural}")
        rng = Rng(self.name, size, count, heaviest, seed)
        drawn: dict[frozenset[int], Constraint] = {}
        while len(drawn) < count:
            constraint = self._draw(size, rng)._replace(weight=Fraction(rng.between(1, heaviest)))
            drawn[frozenset(constraint.scope)] = constraint
        origin = provenance(self.name, seed, size=size, **parameters)
        return self.build(names_to(size), list(drawn.values()), origin)  # type: ignore[no-any-return]

    def _draw(self, count: int, rng: Rng) -> Constraint:
        scope: dict[int, None] = {}
        while len(scope) < len(self.predicate.variables):
            scope[rng.below(count)] = None
        negated = tuple(rng.below(2) for _ in scope) if self.predicate.negations else ()
        return Constraint(tuple(scope), ONE, negated)


def system_model(system: System) -> Model:
    """The system as clauses, with a helper variable for each row that is worth something."""
    model = Model()
    bits = [model.variable(name) for name in system.variables]
    for constraint in system.constraints:
        predicate, flips = system.predicates[constraint.kind], constraint.negated
        for row, worth in zip(predicate.rows, predicate.table, strict=True):
            wanted = (bit ^ (flips[at] if flips else 0) for at, bit in enumerate(row))
            pairs = zip(constraint.scope, wanted, strict=True)
            other = [-bits[at] if bit else bits[at] for at, bit in pairs]  # any row but this one
            if not predicate.allows(row):
                model.clauses.append(other)
            elif worth and len(other) == 1 and other[0] < 0:
                model.gain(-other[0], constraint.weight * worth)
            elif worth:
                model.gain(model.any_of(other), -constraint.weight * worth)
                model.constant += constraint.weight * worth
    return model


def names_to(count: int) -> list[str]:
    """The names 1 to `count`."""
    return [str(number + 1) for number in range(count)]


def positions(names: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[tuple[int, ...]]:
    """Each row of names as positions."""
    place = {name: position for position, name in enumerate(names)}
    return (tuple(place[name] for name in row) for row in rows)
