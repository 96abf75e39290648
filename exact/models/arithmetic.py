"""Any model, in exact rationals, by z3. It is spoken to in SMT-LIB, one call for each question."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm

import z3

from exact.deadlines import seconds_left
from exact.errors import SolverError, Undecided
from exact.models.model import Condition, Model, Path, Unbounded, Values
from instances.numbers import Exact, plain, text

_VALUE = re.compile(r"\(v(\d+)\s+(?:(true)|(\(-\s+)?(?:\(/\s+)?([\d.]+)(?:\s+([\d.]+))?)")
_LATE = "time limit: z3 did not finish"
_idle: list[z3.Context] = []
"""A new context takes longer than most questions do, so each is used again."""


class Space:
    """The solutions of a model, which conditions narrow down.

    `steps` limits z3's work on each question, in its own units, which do not depend on the machine.
    """

    def __init__(self, model: Model, deadline: float | None = None, steps: int = 0) -> None:
        self._model, self._deadline, self._steps = model, deadline, steps
        self._count, self._integers, self._bits = 0, set[int](), set[int]()
        self._optional, self._asking = model.optional, ""
        self._pending = ["(reset)", *self._declared(model)]
        self._texts: dict[Condition, str] = {}
        self._context: z3.Context | None = _idle.pop() if _idle else z3.Context()

    def __del__(self) -> None:
        if getattr(self, "_context", None) is not None and _idle is not None:
            _idle.append(self._context)

    def require(self, conditions: Path) -> None:
        """Keep only the solutions that meet all of these."""
        self._pending.append(f"(assert {self._all(conditions)})")

    def exclude(self, conditions: Path, unless: Sequence[Path] = ()) -> None:
        """Drop the solutions that meet all the conditions, but for those on one of the paths."""
        kept = " ".join(map(self._all, unless))
        self._pending.append(f"(assert (or (not {self._all(conditions)}) {kept}))")

    def find(self, paths: Sequence[Path] | None = None) -> Values | None:
        """A solution, on one of the paths if any are given; None if there is none."""
        wanted = "" if paths is None else f"(assert (or false {' '.join(map(self._all, paths))}))"
        values = self._values() if self._check(f"(push){wanted}" if wanted else "") else None
        self._pending += ["(pop)"] if wanted else []
        return values

    def best(self) -> Values | None:
        """An optimal solution; None if there is none. Raises Unbounded.

        z3's optimiser only suggests it. That none is better is a question of its own.
        """
        model = self._model
        if (values := self.find()) is None or not any(model.objective.values()):
            return values
        if self._has_a_ray():
            raise Unbounded(values)
        sense, goal = "maximize" if model.maximise else "minimize", model.reaches(0)
        while (better := self.find([[model.reaches(model.value(values), True)]])) is not None:
            self.require([model.reaches(model.value(better))])
            form = self._sum(model.objective.items(), _scale(goal))
            values = self._values() if self._check(f"(push)({sense} {form})") else better
            self._pending.append("(pop)")
        return values

    def _has_a_ray(self) -> bool:
        """Whether the objective improves for ever along some direction that keeps every row."""
        model = self._model
        if all(None not in it[:2] for it in model.ranges.values()):
            return False
        names = range(1, model.count + 1)
        lines = [f"(declare-const d{it} Real)" for it in names]
        for it in names:
            low, high, _ = model.ranges.get(it, (0, 1, True))
            lines += [f"(assert (>= d{it} 0))"] * (low is not None)
            lines += [f"(assert (<= d{it} 0))"] * (high is not None)
        for (row,) in (*model.rows, [model.reaches(0, strictly=True)]):
            terms = (f"(* {_number(it * _scale(row))} d{at})" for at, it in row.terms)
            lines.append(f"(assert ({row.relation.replace('==', '=')} (+ 0 {' '.join(terms)}) 0))")
        found = self._check("(push)" + "".join(lines))
        self._pending.append("(pop)")
        return found

    def _declared(self, model: Model) -> list[str]:
        new, self._count = range(self._count + 1, model.count + 1), model.count
        self._asking = f"(get-value ({' '.join(f'v{it}' for it in range(1, model.count + 1))}))"
        self._bits |= set(new) - model.ranges.keys()
        self._integers |= self._bits | {at for at, it in model.ranges.items() if it.integer}
        sorts = {it: "Int" if it in self._integers else "Real" for it in new}
        sorts |= dict.fromkeys(self._bits.intersection(new), "Bool")
        lines = [f"(declare-const v{it} {sort})" for it, sort in sorts.items()]
        rows = list(model.rows)
        for at, (low, high, _) in model.ranges.items():
            rows += [[Condition(((at, -1),), low, "<=")]] if low is not None else []
            rows += [[Condition(((at, 1),), -high, "<=")]] if high is not None else []
        lines += (f"(assert (or false {' '.join(map(self._written, row))}))" for row in rows)
        for clause in model.clauses:
            literals = (f"v{it}" if it > 0 else f"(not v{-it})" for it in clause)
            lines.append(f"(assert (or false {' '.join(literals)}))")
        return lines

    def _all(self, conditions: Path) -> str:
        known = self._texts
        texts = (known.get(it) or known.setdefault(it, self._written(it)) for it in conditions)
        return f"(and true {' '.join(texts)})"

    def _written(self, condition: Condition) -> str:
        if self._optional and any(at > self._count for at, _ in condition.terms):
            more, self._optional = self._optional(), None
            self._pending += self._declared(more)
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

    def _check(self, commands: str) -> bool:
        limit = min(seconds_left(self._deadline, "an answer from z3") * 1000 + 1, 2**32 - 1)
        limits = f"(set-option :timeout {int(limit)})" if self._deadline is not None else ""
        if self._pending[:1] == ["(reset)"]:
            limits = f"(set-option :timeout {int(limit)})(set-option :rlimit {self._steps})(push)"
        script, self._pending = "".join(self._pending), []
        answer = self._ask(f"{script}{limits}{commands}(check-sat)").strip()
        if answer not in ("sat", "unsat"):
            if "interrupted from keyboard" in self._ask("(get-info :reason-unknown)"):
                raise KeyboardInterrupt
            raise Undecided(_LATE)
        return answer == "sat"

    def _values(self) -> Values:
        found: dict[int, Exact] = {}
        listing = self._ask(self._asking) if self._count else ""
        for at, true, minus, top, bottom in _VALUE.findall(listing):
            number: Exact = 1 if true else int(top.removesuffix(".0"))
            if number:
                number = plain(Fraction(number, int(bottom[:-2]))) if bottom else number
                found[int(at)] = -number if minus else number
        return found

    def _ask(self, script: str) -> str:
        if self._context is None:
            raise Undecided(_LATE)
        try:
            return str(z3.Z3_eval_smtlib2_string(self._context.ref(), script))
        except z3.Z3Exception as error:
            self._context = None  # it stays in a state of error
            if any(word in str(error) for word in ("cancel", "timeout", "resource limit")):
                raise Undecided(_LATE) from None
            raise SolverError(f"z3 failed: {str(error)[:300]}") from None


def _scale(condition: Condition) -> int:
    return lcm(condition.constant.denominator, *(it.denominator for _, it in condition.terms))


def _number(whole: Exact) -> str:
    return text(whole) if whole >= 0 else f"(- {text(-whole)})"
