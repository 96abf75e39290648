"""What the engine asks of a problem that is a reduction's target. The defaults suit most."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any, NamedTuple

from exact.models.model import Model
from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.numbers import rational, text
from instances.rng import Rng
from reductions.problems.base.solution import Solution, Value
from reductions.tracing.runs import Dress


class Listing(NamedTuple):
    """Some solutions, and whether they are all that were asked for."""

    solutions: Sequence[Any]
    whole: bool


class Target:
    """The half of a `Problem` that gives the solutions on which a way back is tried.

    Attributes:
        always_solvable: every instance has a solution, so none can say that a source has none.
        approximated: a way back must take every solution, even if it states no guarantee.
        has_margin: a `listing` has the best first, and users tune how far behind wrong ones are.
        json_names: what a counterexample calls an instance and a solution.
        most_smallest: how many of a source's smallest cases to run, where each is dear.
    """

    always_solvable = approximated = has_margin = False
    json_names = ("target", "solution")
    most_smallest: int | None = None
    measure: str
    solve: Callable[..., Solution[Any]]
    solution_json: Callable[..., Document]

    def solve_case(self, instance: Any, time_limit: float | None) -> Solution[Any]:
        """`solve`, as one of hundreds of cases: without starting a process, where that can be."""
        return self.solve(instance, time_limit)

    def listing(self, instance: Any, reach: Value | None, most: int, seconds: float) -> Listing:
        """Up to `most` of the solutions that are as good as `reach`, or with None of all."""
        return Listing([], whole=False)

    def traceable(self, instance: Any) -> tuple[Model, Dress] | None:
        """A model of all solutions, and how to make one of traced numbers; or None."""
        return None

    def samples(self, instance: Any, near: Sequence[Any], rng: Rng, rounds: int) -> Iterable[Any]:
        """More solutions, of any value: arbitrary ones, and ones close to those `near`."""
        return []

    def search(
        self,
        instance: Any,
        starts: Sequence[Any],
        reached: Callable[[Any], Value | None],
        rng: Rng,
        effort: int,
    ) -> Iterable[Any]:
        """For a way back that cannot be traced: the best solutions for each value `reached`."""
        return []

    def handed(self, instance: Any, solution: Any) -> Any:
        """A solution as a way back gets it, which is the same however it was written."""
        return solution

    def number(self, given: object) -> Value:
        """A value that a reduction states. A float that is exact here may not be elsewhere."""
        if isinstance(given, Fraction):
            return given
        if isinstance(given, bool) or not isinstance(given, Rational):
            raise InputError(f"{quoted(given)}, not an int or a Fraction")
        return int(given) if isinstance(given, Integral) else rational(given)

    def tolerance(self, instance: Any, value: Value) -> Value:
        """How far from this value another may be, and count as equal."""
        return 0

    def worth(self, value: str) -> str:
        """What to say of a solution with this value: "has size 3"."""
        return f"has {self.measure} {value}"

    def shown(self, solution: Any) -> str:
        """A solution, cut short for a message. Of a long assignment, the zeros are left out."""
        if not isinstance(solution, Mapping):
            return quoted(list(solution) if isinstance(solution, tuple) else solution, 200)
        kept = {name: it for name, it in solution.items() if len(solution) < 7 or it != 0}
        values = (text(it) if isinstance(it, Rational) else it for it in kept.values())  # type: ignore[arg-type]
        names = (repr(it) if str(it).isdigit() else it for it in kept)  # "1" is not 1
        pairs = ", ".join(f"{name}: {it}" for name, it in zip(names, values, strict=True))
        rest = "" if len(kept) == len(solution) else ", the rest 0" if kept else "all 0"
        return f"{{{pairs if len(pairs) < 300 else pairs[:297] + '...'}{rest}}}"
