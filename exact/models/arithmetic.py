"""Any model, in exact rationals, by z3.

Each condition goes to z3 once, as SMT-LIB text. Its C interface joins conditions and reads values,
since building terms with its Python objects would take longer than the questions do.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import nullcontext, suppress
from fractions import Fraction
from math import gcd
from typing import Any

import z3

from exact.child import in_child
from exact.deadlines import seconds_left
from exact.errors import NoOptimum, Undecided
from exact.models import regions
from exact.models.model import Condition, Model, Path, Unbounded, Values
from exact.work import afford, at_most, is_metered, spend, steps_left
from instances.numbers import Exact, plain, text

_SMALL, _SUGGESTING = 64, 50_000
_RELATIONS = {"==": "=", "!=": "distinct"}
_UNITS = 2
"""How many of z3's units make a step."""


class Space:
    """The solutions of a model, which conditions narrow down.

    `steps` limits z3's work on each question, in its own units, which do not depend on the machine.
    """

    def __init__(self, model: Model, deadline: float | None = None, steps: int = 0) -> None:
        afford(3000 + 60 * model.count + 25 * (len(model.clauses) + len(model.rows)))
        # In a context that was used before, z3's choices would depend on those earlier questions.
        self._model, self._deadline, self._context = model, deadline, z3.Context()
        self._steps, self._counted = steps, 0
        self._reals = sum(not it.integer for it in model.ranges.values()) == model.count
        self._solver = (
            z3.SolverFor("QF_LRA", self._context) if self._reals else z3.SimpleSolver(self._context)
        )
        self._solver.set(ctrl_c=False, rlimit=steps)  # z3 would report Ctrl-C as a time-out
        self._may_block = bool(steps) or steps_left() is not None or in_child()
        if self._reals and model.count <= _SMALL:  # then these cost more than they save
            self._solver.set("model.compact", False)
            self._solver.set("propagate_values", False)
            self._solver.set("arith.propagation_mode", 0)
        self._solver.push()  # which makes it incremental from the start
        self._optional, self._bits = model.optional, set[int]()
        self._unknowns: dict[int, Any] = {}
        self._numerals: dict[int, tuple[Any, Exact]] = {}
        self._denials: dict[Condition, Any] = {}
        self._paths: dict[tuple[Condition, ...], Any] = {}
        self._parser = z3.ParserContext(self._context)
        self._declare(model)

    def require(self, conditions: Path) -> None:
        """Keep only the solutions that meet all of these."""
        self._assert([self._all(conditions)])

    def exclude(self, conditions: Path, unless: Sequence[Path] = ()) -> None:
        """Drop the solutions that meet all the conditions, but for those on one of the paths."""
        self._assert([*self._denied(conditions), *map(self._all, unless)])

    def find(self, paths: Sequence[Path] | None = None) -> Values | None:
        """A solution, on one of the paths if any are given; None if there is none."""
        if paths is None:
            return self._answer(self._solver)
        wanted = list(map(self._all, paths))  # which may declare more, and that must stay
        self._solver.push()
        try:
            self._assert(wanted)
            return self._answer(self._solver)
        finally:
            self._solver.pop()

    def best(
        self, on_values: Callable[[Values], object] = lambda _: None, start: Values | None = None
    ) -> Values | None:
        """An optimal solution of the model; None if there is none. Raises Unbounded or NoOptimum.

        z3's optimiser only suggests it. That none is better is a question of its own.
        `on_values` gets each improvement on the way, from the solution `start` if one is given.
        """
        model = self._model
        values = self.find() if start is None else start
        if values is None or not any(model.objective.values()):
            return values
        if self._is_unbounded():
            raise Unbounded(values)
        is_closed = model.is_closed
        while (better := self.find([[model.reaches(model.value(values), True)]])) is not None:
            on_values(better)
            self.require([model.reaches(model.value(better))])
            values = better
            # Under strict rows the optimiser may give up, or never end.
            with suppress(Undecided), nullcontext() if is_closed else at_most(_SUGGESTING):
                values = self._suggested() or better
            spend(0)  # unless that has used up all the steps
            if not is_closed:
                values = self._at_the_limit(values)
        return values

    def _is_unbounded(self) -> bool:
        """Whether the model has solutions that are better than any number."""
        model = self._model
        if regions.is_bounded(model) or self._other(regions.directions(model)).find() is None:
            return False
        return self._other(regions.rays(model)).find() is not None

    def _suggested(self) -> Values | None:
        total = self._sum(Condition(tuple(self._model.objective.items()), 0, "<").whole().terms)
        goal = self._parser.from_string(f"(assert (= {total} 0))")[0].arg(0)
        optimiser = z3.Optimize(ctx=self._context)
        optimiser.set(rlimit=self._steps, ctrl_c=False)
        optimiser.add(self._solver.assertions())
        (optimiser.maximize if self._model.maximise else optimiser.minimize)(goal)
        return self._answer(optimiser)

    def _at_the_limit(self, values: Values) -> Values:
        """A solution that is as good as those near these values ever get.

        Under strict rows, ever better solutions may only approach a value. This goes there at once.
        """
        model = self._model
        limit = model.value(self._other(regions.closure(model, values)).best(start=values) or {})
        if limit == model.value(values):
            return values
        if (found := self.find([[model.reaches(limit)]])) is None:
            near = f"solutions come as near to {text(limit)} as one likes, but none reaches it"
            raise NoOptimum(f"the best value is not attained: {near}")
        return found

    def _other(self, model: Model) -> "Space":
        return Space(model, self._deadline, self._steps)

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
        parts = [f"(or false {' '.join(map(self._written, row))})" for row in rows]
        for clause in model.clauses:
            literals = (f"v{it}" if it > 0 else f"(not v{-it})" for it in clause)
            parts.append(f"(or false {' '.join(literals)})")
        script = f"{''.join(lines)}(assert (and true {' '.join(parts)}))"
        self._assert([self._parser.from_string(script)[0]])

    def _assert(self, terms: Sequence[Any]) -> None:
        """One of the terms must hold."""
        z3.Z3_solver_assert(self._context.ref(), self._solver.solver, self._either(terms))

    def _either(self, terms: Sequence[Any]) -> Any:
        """z3 keeps what this returns only until its next call."""
        if len(terms) < 2:
            return terms[0].ast if terms else z3.Z3_mk_false(self._context.ref())
        joined = (z3.Ast * len(terms))(*[it.ast for it in terms])
        return z3.Z3_mk_or(self._context.ref(), len(terms), joined)

    def _all(self, conditions: Path) -> Any:
        if (term := self._paths.get(key := tuple(conditions))) is None:
            denied = z3.BoolRef(self._either(self._denied(key)), self._context)
            term = z3.Z3_mk_not(self._context.ref(), denied.ast)
            term = self._paths[key] = self._simplified(term)
        return term

    def _denied(self, conditions: Path) -> list[Any]:
        """For each condition, the term which says that it fails."""
        known = self._denials
        with suppress(KeyError):
            return [known[it] for it in conditions]
        new, context = [it for it in conditions if it not in known], self._context.ref()
        parsed = self._parser.from_string(
            "".join(f"(assert (not {self._written(it)}))" for it in new)
        )
        for at, condition in enumerate(new):
            known[condition] = self._simplified(z3.Z3_ast_vector_get(context, parsed.vector, at))
        return [known[it] for it in conditions]

    def _simplified(self, term: Any) -> Any:
        """Otherwise z3 does this again for each assertion that has the term."""
        kept = z3.BoolRef(term, self._context)
        return z3.BoolRef(z3.Z3_simplify(self._context.ref(), kept.ast), self._context)

    def _written(self, condition: Condition) -> str:
        if self._optional and any(at > len(self._unknowns) for at, _ in condition.terms):
            more, self._optional = self._optional(), None
            self._declare(more)
        if len(condition.terms) == 1 and (at := condition.terms[0][0]) in self._bits:
            truths = condition.holds({}), condition.holds({at: 1})
            return ("false", f"v{at}", f"(not v{at})", "true")[2 * truths[0] + truths[1]]
        terms, constant, relation = condition.whole()
        right = _number(-constant)
        if self._reals and terms:  # then z3 has one row for all the bounds on a sum
            common = gcd(*(int(it) for _, it in terms)) or 1
            common, relation = (
                (common, relation) if terms[0][1] > 0 else (-common, relation.replace("<", ">"))
            )
            terms = tuple((at, it // common) for at, it in terms)
            right = f"(/ {right} {_number(common)})"
        return f"({_RELATIONS.get(relation, relation)} {self._sum(terms)} {right})"

    def _sum(self, terms: Iterable[tuple[int, Exact]]) -> str:
        parts = (
            f"(ite v{at} {_number(it)} 0)" if at in self._bits else f"(* {_number(it)} v{at})"
            for at, it in terms
        )
        return f"(+ 0 {' '.join(parts)})"

    def _answer(self, solver: Any) -> Values | None:
        if self._deadline is not None:
            seconds = min(seconds_left(self._deadline, "an answer from z3"), 4 * 10**6)
            solver.set(timeout=int(seconds * 1000) + 1)
        if (left := steps_left()) is not None:
            solver.set(rlimit=min(self._steps or 2**31, _UNITS * (max(left, 0) + 1)))
        found = solver.check() if self._may_block else self._check_aside(solver)
        if is_metered():
            counted = solver.statistics().get_key_value("rlimit count")  # of the whole context
            counted, self._counted = counted - self._counted, counted
            spend(200 + 3 * len(self._unknowns) + counted // _UNITS)
        if found == z3.unknown:
            raise Undecided("time limit: z3 did not finish")
        return self._values(solver.model()) if found == z3.sat else None

    def _check_aside(self, solver: Any) -> Any:
        """Ask in another thread, so that this one sees Ctrl-C at once."""
        with ThreadPoolExecutor(1) as pool:
            question = pool.submit(solver.check)
            try:
                return question.result()
            finally:
                while not question.done():
                    self._context.interrupt()
                    wait([question], 0.01)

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


def _number(whole: Exact) -> str:
    return text(whole) if whole >= 0 else f"(- {text(-whole)})"
