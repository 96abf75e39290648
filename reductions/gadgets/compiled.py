"""A gadget as a `Reduction`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Protocol, cast

from checkers.gadget_table import GadgetProof, prove
from instances.constraints import System
from instances.errors import InputError, quoted
from instances.gadget import CoverGadget
from instances.generators.provenance import provenance
from instances.market import Market
from instances.numbers import ZERO, text, total
from instances.outcome import Outcome
from reductions.gadgets.cover import CoverMarket
from reductions.problems import problem_names, source_problem
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Value
from reductions.problems.base.tables import TableProblem
from reductions.reduction import Origin, Reduction

_KEPT = 5000
"""The last instance's market is remembered if it has at most this many constraints."""


class _Constrained(Protocol):
    """A problem whose instances are systems of constraints."""

    name: str

    def system(self, instance: Any) -> System: ...
    def solution_of(self, system: System, values: Sequence[int]) -> Any: ...
    def values_of(self, system: System, solution: Any) -> list[int]: ...
    def check(self, instance: Any, solution: Any) -> object: ...


def gadget_reduction(gadget: CoverGadget, name: str | None = None) -> Reduction:
    """The `Reduction` that puts a copy of the gadget on each constraint of an instance.

    Its functions take linear time. A false gadget compiles too, and `verify` refutes it.

    >>> import hardmarket as hm
    >>> reduction = hm.gadget_reduction(hm.read_gadget("vertex-cover"))
    >>> print(hm.solve_rmfup(reduction.forward(hm.k4())).revenue, reduction.optimum(hm.k4(), 1))
    7 7
    """
    problem: Any = TableProblem(gadget.problem, gadget.predicate)
    if gadget.problem in problem_names():
        shipped = source_problem(gadget.problem)
        if gadget.gap is not None and gadget.gap == shipped.cited:
            problem = shipped
        elif hasattr(shipped, "system"):
            raise InputError(f"problem: {quoted(gadget.problem)} is taken; give yours another name")
    return Compiled.of(problem, [gadget], name or f"a gadget for {gadget.problem}")


@dataclass(frozen=True, eq=False)
class Compiled(Origin):
    """The functions of a reduction by gadgets, one for each predicate and all of one slope."""

    problem: _Constrained
    tables: tuple[GadgetProof, ...]
    _last: list[tuple[Any, CoverMarket | None]] = field(
        default_factory=lambda: [(None, None)], init=False, repr=False
    )

    @classmethod
    def of(cls, problem: _Constrained, gadgets: Sequence[CoverGadget], name: str) -> Reduction:
        """Work out the gadgets' tables, and give the reduction."""
        return cls(problem, tuple(map(prove, gadgets))).reduction(name)

    def reduction(self, name: str) -> Reduction:
        """The reduction. If a gadget is true but not exact, it claims its `optimum` only where
        every constraint is satisfied, and no `guarantee`.
        """
        partial = all(self.tables) and not all(it.exact for it in self.tables)
        ratio = len(self.tables) == 1 and not partial and self._density > 0 <= self._gadget.offset
        return Reduction(
            name,
            self.forward,
            self.lift,
            self.extract,
            self.optimum,
            self.guarantee if ratio else None,
            cast("Problem[Any, Any]", self.problem),
            keeps_revenue=True,
            complete=self.satisfies_all if partial else None,
            origin=self,
        )

    def forward(self, instance: Any) -> Market:
        """The market. Its provenance has the relation of the optima, if the tables bear it out."""
        cover = self._cover(instance)
        source = getattr(instance, "provenance", None)
        origin = provenance("reduction", None, problem=self.problem.name, source=source)
        if all(self.tables):
            origin |= {"offset": text(cover.offset), "slope": text(self._gadget.slope)}
            origin["exact"] = all(it.exact for it in self.tables)
        return cover.market(origin)

    def lift(self, instance: Any, solution: Any) -> Outcome:
        """The outcome of a solution."""
        if not (report := self.problem.check(instance, solution)):
            raise InputError(f"not a solution: {report}")
        cover = self._cover(instance)
        return cover.lift(self.problem.values_of(cover.system, solution))

    def extract(self, instance: Any, outcome: Outcome) -> Any:
        """The solution of an outcome."""
        cover = self._cover(instance)
        return self.problem.solution_of(cover.system, cover.extract(outcome))

    def optimum(self, instance: Any, value: Value) -> Fraction:
        """offset × W + slope × value."""
        return self._cover(instance).offset + self._gadget.slope * value

    def guarantee(self, ratio: Fraction) -> Fraction:
        """The share of the optimum that `ratio` of RMFUP gives, if no weight is negative."""
        gadget = self._gadget
        return 1 - (1 - ratio) * (1 + gadget.offset / (gadget.slope * self._density))

    def satisfies_all(self, instance: Any, value: Value) -> bool:
        """Whether a solution of this value gives every constraint its best."""
        weights = (max(it.weight, ZERO) for it in self.problem.system(instance).constraints)
        return value == total(weights) * max(self._gadget.predicate.table)

    def guarantee_applies(self, instance: Any) -> bool:
        """With a negative weight, the optimum may be any small share of the weights."""
        return all(it.weight >= 0 for it in self.problem.system(instance).constraints)

    def reads_only_prices(self, reduction: Reduction) -> bool:
        return self._is_whole(reduction)

    def proof(self, reduction: Reduction) -> GadgetProof | None:
        return self.tables[0] if len(self.tables) == 1 and self._is_whole(reduction) else None

    def _is_whole(self, reduction: Reduction) -> bool:
        """Whether none of the functions has been replaced since it was compiled."""
        return self.reduction(reduction.name) == reduction

    @property
    def _gadget(self) -> CoverGadget:
        return self.tables[0].gadget

    @property
    def _density(self) -> Fraction:
        """Every optimum is at least this share of W: what coins give, or Lemma 3 for matchings."""
        predicate = self._gadget.predicate
        if predicate.exclusive and self._gadget.gap is not None:
            return self._gadget.gap.yes
        return predicate.mean([None] * len(predicate.variables))

    def _cover(self, instance: Any) -> CoverMarket:
        """The instance's market. The last is remembered, since calls on one come in a row."""
        last, cover = self._last[0]
        if cover is None or last is not instance:
            cover = CoverMarket(self.problem.system(instance), self.tables)
            if len(cover.system.constraints) <= _KEPT:
                self._last[0] = instance, cover
        return cover
