"""Any model, in exact rationals, by z3.

Conditions go to z3 as SMT-LIB text, and values come back through its C interface. Building terms
with its Python objects would take longer than the questions do.
"""

import threading
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import z3

from exact.deadlines import seconds_left
from exact.errors import Undecided
from exact.models.model import Condition, Model, Path, Range, Unbounded, Values
from instances.numbers import Exact, plain, text

_threads = threading.local()
"""A context serves one thread, and making one takes longer than most questions do."""


class Space:
    """The solutions of a model, which conditions narrow down.

    `steps` limits z3's work on each question, in its own units, which do not depend on the machine.
    """

    def __init__(self, model: Model, deadline: float | None = None, steps: int = 0) -> None:
        if not hasattr(_threads, "context"):
            _threads.context = z3.Context()
        self._model, self._deadline, self._context = model, deadline, _threads.context
        reals = sum(not it.integer for it in model.ranges.values()) == model.count
        self._solver = (
            z3.SolverFor("QF_LRA", self._context) if reals else z3.SimpleSolver(self._context)
        )
        self._solver.set(rlimit=steps)
        self._solver.push()  # which makes it incremental from the start
        self._optional, self._bits = model.optional, set[int]()
        self._unknowns: dict[int, Any] = {}
        self._texts: dict[Condition, str] = {}
        self._numerals: dict[int, tuple[Any, Exact]] = {}
        self._script: list[str] = []
        self._declare(model)

    def require(self, conditions: Path) -> None:
        """Keep only the solutions that meet all of these."""
        self._assert(f"(assert {self._all(conditions)})")

    def exclude(self, conditions: Path, unless: Sequence[Path] = ()) -> None:
        """Drop the solutions that meet all the conditions, but for those on one of the paths."""
        self._assert(f"(assert (or (not {self._all(conditions)}) {self._any(unless)}))")

    def find(self, paths: Sequence[Path] | None = None) -> Values | None:
        """A solution, on one of the paths if any are given; None if there is none."""
        if paths is None:
            return self._answer(self._solver)
        wanted = f"(assert {self._any(paths)})"
        self._solver.push()
        try:
            self._solver.from_string(wanted)
            return self._answer(self._solver)
        finally:
            self._solver.pop()

    def best(self) -> Values | None:
        """An optimal solution; None if there is none. Raises Unbounded.

        z3's optimiser only suggests it. That none is better is a question of its own.
        """
        model = self._model
        if (values := self.find()) is None or not any(model.objective.values()):
            return values
        if self._has_a_ray():
            raise Unbounded(values)
        sense = "maximize" if model.maximise else "minimize"
        goal = f"({sense} {self._sum(model.objective.items(), _scale(model.reaches(0)))})"
        while (better := self.find([[model.reaches(model.value(values), True)]])) is not None:
            self.require([model.reaches(model.value(better))])
            optimiser = z3.Optimize(ctx=self._context)
            optimiser.from_string("".join([*self._script, goal]))
            values = better if (suggested := self._answer(optimiser)) is None else suggested
        return values

    def _has_a_ray(self) -> bool:
        """Whether the objective improves for ever along some direction that keeps every row."""
        model, rays = self._model, Model(self._model.maximise, self._model.count)
        if all(None not in it[:2] for it in model.ranges.values()):
            return False
        for at in range(1, model.count + 1):
            low, high, _ = model.ranges.get(at, (0, 1, True))
            rays.ranges[at] = Range(None if low is None else 0, None if high is None else 0, False)
        rows = (*model.rows, [model.reaches(0, strictly=True)])
        rays.rows = [[row._replace(constant=0)] for (row,) in rows]
        return Space(rays, self._deadline).find() is not None

    def _declare(self, model: Model) -> None:
        lines, rows = [], list(model.rows)
        for at in range(len(self._unknowns) + 1, model.count + 1):
            sort, make = "Bool", z3.Bool
            if (within := model.ranges.get(at)) is None:
                self._bits.add(at)
            else:
                sort, make = ("Int", z3.Int) if within.integer else ("Real", z3.Real)
                low, high = within.low, within.high
                rows += [[Condition(((at, -1),), low, "<=")]] if low is not None else []
                rows += [[Condition(((at, 1),), -high, "<=")]] if high is not None else []
            self._unknowns[at] = make(f"v{at}", self._context).decl()
            lines.append(f"(declare-const v{at} {sort})")
        lines += (f"(assert (or false {' '.join(map(self._written, row))}))" for row in rows)
        for clause in model.clauses:
            literals = (f"v{it}" if it > 0 else f"(not v{-it})" for it in clause)
            lines.append(f"(assert (or false {' '.join(literals)}))")
        self._assert("".join(lines))

    def _assert(self, commands: str) -> None:
        self._script.append(commands)
        self._solver.from_string(commands)

    def _any(self, paths: Sequence[Path]) -> str:
        return f"(or false {' '.join(map(self._all, paths))})"

    def _all(self, conditions: Path) -> str:
        known = self._texts
        texts = (known.get(it) or known.setdefault(it, self._written(it)) for it in conditions)
        return f"(and true {' '.join(texts)})"

    def _written(self, condition: Condition) -> str:
        if self._optional and any(at > len(self._unknowns) for at, _ in condition.terms):
            more, self._optional = self._optional(), None
            self._declare(more)
        scale = _scale(condition)
        relation = {"==": "=", "!=": "distinct"}.get(condition.relation, condition.relation)
        left, right = self._sum(condition.terms, scale), _number(-condition.constant * scale)
        return f"({relation} {left} {right})"

    def _sum(self, terms: Iterable[tuple[int, Exact]], scale: int) -> str:
        parts = (
            f"(ite v{at} {_number(it * scale)} 0)"
            if at in self._bits
            else f"(* {_number(it * scale)} v{at})"
            for at, it in terms
        )
        return f"(+ 0 {' '.join(parts)})"

    def _answer(self, solver: Any) -> Values | None:
        if self._deadline is not None:
            seconds = min(seconds_left(self._deadline, "an answer from z3"), 4 * 10**6)
            solver.set(timeout=int(seconds * 1000) + 1)
        if (found := solver.check()) == z3.unknown:
            if "keyboard" in solver.reason_unknown():
                raise KeyboardInterrupt
            raise Undecided("time limit: z3 did not finish")
        return self._values(solver.model()) if found == z3.sat else None

    def _values(self, model: Any) -> Values:
        """Equal numerals are one object in z3, so each is read once, and kept alive."""
        context, values = self._context.ref(), dict[int, Exact]()
        for at, unknown in self._unknowns.items():
            if (term := z3.Z3_model_get_const_interp(context, model.model, unknown.ast)).value:
                if term.value not in self._numerals:
                    kept = z3.ExprRef(term, self._context)
                    self._numerals[term.value] = kept, self._read(context, term, at)
                if number := self._numerals[term.value][1]:
                    values[at] = number
        return values

    def _read(self, context: Any, term: Any, at: int) -> Exact:
        if at in self._bits:
            return int(z3.Z3_get_bool_value(context, term) == z3.Z3_L_TRUE)
        return plain(Fraction(z3.Z3_get_numeral_string(context, term)))


def _scale(condition: Condition) -> int:
    return lcm(condition.constant.denominator, *(it.denominator for _, it in condition.terms))


def _number(whole: Exact) -> str:
    return text(whole) if whole >= 0 else f"(- {text(-whole)})"
