"""Where a solution of the image is too good for the value that `extract` makes of it.

A traced path gives one solution of the source. Whether that breaks `guarantee`, `keeps_revenue` or
`l_reduction` depends on the value of the image's solution, which varies along the path.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

from exact.errors import Undecided
from exact.models.model import Condition, Model, Path, Values, compared
from instances.numbers import ZERO
from reductions.checks.promises import exceeding
from reductions.problems.base.solution import Value
from reductions.usercode.calling import UserFault

if TYPE_CHECKING:
    from reductions.checks.reduction_study import ReductionStudy

_NOT_REFUTED = "the trace finds a fault that plain numbers do not"
"""The gap of a broken claim, which shows only if its cases all hold."""


class ViolatingRegions:
    """They are worked out as conditions on one unknown: the value of the image's solution.

    `uncovered_reasons` says, for each such claim, why some region may not have been tried.
    """

    def __init__(self, study: "ReductionStudy") -> None:
        self._study = study
        self._known: dict[Value, list[tuple[str, Path]]] = {}
        self._unbroken: dict[Value, tuple[list[Path], list[Path]]] = {}
        self._broken: set[str] = set()
        self._line = Model(study.target.maximise, objective={1: 1})
        self.uncovered_reasons: dict[str, str] = {}

    def of(self, value: Value, model: Model) -> list[Path]:
        """Where in the model this value of the source breaks a claim that is not broken yet."""
        return self._open(value, model)[1]

    def breaks(self, value: Value, values: Values, model: Model) -> bool:
        """Whether this value, at this solution, breaks a claim for the first time."""
        reached = model.value(values)
        if not any(_has(path, reached) for path in self._open(value, model)[0]):
            return False
        for name in (name for name, path in self._claims(value) if _has(path, reached)):
            self._broken.add(name)
            self.uncovered_reasons[name] = _NOT_REFUTED
        self._unbroken.clear()
        return True

    def _open(self, value: Value, model: Model) -> tuple[list[Path], list[Path]]:
        """The dangers of the unbroken claims: on the line, and in the model."""
        if value not in self._unbroken:
            paths = _widest(
                [path for name, path in self._claims(value) if name not in self._broken]
            )
            self._unbroken[value] = paths, [[_in_model(it, model) for it in path] for path in paths]
        return self._unbroken[value]

    def _claims(self, value: Value) -> list[tuple[str, Path]]:
        if value not in self._known:
            self._known[value] = []
            claims = {"guarantee": self._guarantee, "revenue": self._revenue}
            for name, claim in (claims | {"l_reduction": self._l_reduction}).items():
                try:
                    self._known[value] += [(name, path) for path in claim(value)]
                except (UserFault, Undecided):  # the claim itself may meet the same
                    self.uncovered_reasons[name] = (
                        f"the {name} could not be worked out for some value"
                    )
        return self._known[value]

    def _revenue(self, value: Value) -> Iterator[Path]:
        study = self._study
        if study.declared.keeps_revenue:
            due = study.stands_for(value)
            yield [self._line.reaches(due + self._tie(due), strictly=True)]

    def _l_reduction(self, value: Value) -> Iterator[Path]:
        study = self._study
        if study.declared.l_reduction is not None:
            best, most = study.optimal(study.best), study.optimal(study.image_best).value
            if best.exists and (lost := study.problem.loss(value, best.value)) > 0:
                due = Fraction(lost) / study.reduction.l_constants[1]
                yield [self._line.reaches(most - due if self._line.maximise else most + due, True)]

    def _guarantee(self, value: Value) -> Iterator[Path]:
        study = self._study
        best, most = study.optimal(study.best), study.optimal(study.image_best).value
        if best.exists and study.covers(best.value):
            share = study.problem.share(value, best.value)
            optimal = self._line.reaches(most - self._tie(most))
            yield from [[optimal]] * (study.reduction.guarantee(Fraction(1)) > share)
            if study.declared.guarantee is not None:
                # The ratio is 0 for all that is not optimal, unless the two have the same sign.
                alike = compared({1: 1}, ">" if most > 0 else "<", 0)
                if study.reduction.guarantee(Fraction(0)) > share:
                    yield [optimal.negated(), *[alike.negated()] * (most != 0)]
                if most != 0:
                    ratios = exceeding(study.reduction, share)
                    if ratios.gap is not None:
                        self.uncovered_reasons["guarantee"] = ratios.gap
                    for path in ratios.paths:
                        yield [alike, *(self._at_ratio(it, most) for it in path)]

    def _at_ratio(self, condition: Condition, most: Value) -> Condition:
        """A condition aρ + b, times the size of ρ's denominator: `most`, or the value."""
        ((_, a),), b = condition.terms, condition.constant
        sign = 1 if most > 0 else -1
        factor, rest = (a, b * most) if self._line.maximise == (most > 0) else (b, a * most)
        return Condition(((1, sign * factor),), sign * rest, condition.relation)

    def _tie(self, value: Value) -> Value:
        """The tolerance, with the sign of an improvement."""
        study = self._study
        tie = study.target.tolerance(study.image.instance, value)
        return tie if study.target.maximise else -tie


def _has(path: Path, value: Value) -> bool:
    return all(it.holds({1: value}) for it in path)


def _widest(paths: list[Path]) -> list[Path]:
    """The same points, less each path that lies within another: z3 would refute them one by one.

    A condition changes only at its own end, so the ends and one point in each gap tell all.
    """
    conditions = (it for path in paths for it in path)
    ends = sorted(
        {Fraction(-it.constant, a) for it in conditions for _, a in it.terms if a} | {ZERO}
    )
    points = [*ends, *((a + b) / 2 for a, b in pairwise(ends)), ends[0] - 1, ends[-1] + 1]
    spans = {
        frozenset(at for at, it in enumerate(points) if _has(path, it)): path for path in paths
    }
    return [path for span, path in spans.items() if span and not any(span < it for it in spans)]


def _in_model(condition: Condition, model: Model) -> Condition:
    ((_, factor),) = condition.terms
    terms = tuple((variable, factor * it) for variable, it in model.objective.items())
    constant = condition.constant + factor * model.constant
    return Condition(terms, constant, condition.relation).whole()
