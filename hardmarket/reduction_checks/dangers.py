"""Where a solution of the image is too good for the value that `extract` makes of it.

A traced path gives one solution of the source. Whether that breaks `guarantee` or `keeps_revenue`
depends on the value of the image's solution, which varies along the path.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from exact.errors import Undecided
from exact.models.model import Condition, Model, Path, Values, compared
from hardmarket.problems.base.solution import Value
from hardmarket.reduction_checks.promises import exceeding
from hardmarket.reduction_checks.usercode import UserFault

if TYPE_CHECKING:
    from hardmarket.reduction_checks.reduction_study import ReductionStudy


class Dangers:
    """They are worked out as conditions on one unknown: the value of the image's solution.

    `gap` says why the guarantee's dangers may not all be known.
    """

    def __init__(self, study: "ReductionStudy") -> None:
        self._study = study
        self._known: dict[Value, dict[str, list[tuple[Path, Path]]]] = {}
        self._broken: set[str] = set()
        self._line = Model(study.target.maximise, objective={1: 1})
        self.gap: str | None = None

    def of(self, value: Value, model: Model) -> list[Path]:
        """Where in the model this value of the source breaks a claim that is not broken yet."""
        claims = self._claims(value, model).items()
        return [path for name, paths in claims if name not in self._broken for _, path in paths]

    def breaks(self, value: Value, values: Values, model: Model) -> bool:
        """Whether this value, at this solution, breaks a claim for the first time."""
        reached, earlier = {1: model.value(values)}, len(self._broken)
        for name, paths in self._claims(value, model).items():
            if any(all(it.holds(reached) for it in path) for path, _ in paths):
                self._broken.add(name)
        return len(self._broken) > earlier

    def _claims(self, value: Value, model: Model) -> dict[str, list[tuple[Path, Path]]]:
        """Each claim's dangers: on the line, and in the model."""
        if value not in self._known:
            self._known[value] = {}
            for claim in (self._guarantee, self._revenue):
                with suppress(UserFault, Undecided):  # the claim itself will meet the same
                    paths = [[it.whole() for it in path] for path in claim(value)]
                    self._known[value][claim.__name__] = [
                        (path, tuple(_in_model(it, model) for it in path)) for path in paths
                    ]
        return self._known[value]

    def _revenue(self, value: Value) -> Iterator[Path]:
        study = self._study
        if study.reduction.keeps_revenue:
            due = study.stands_for(value)
            yield [self._line.reaches(due + self._tie(due), strictly=True)]

    def _guarantee(self, value: Value) -> Iterator[Path]:
        study, earlier = self._study, self.gap
        self.gap = "guarantee could not be traced"  # unless the end of this is reached
        best, most = study.optimal(study.best), study.optimal(study.image_best).value
        if best.exists and study.covers(best.value):
            share = study.problem.share(value, best.value)
            optimal = self._line.reaches(most - self._tie(most))
            yield from [[optimal]] * (study.tested.guarantee(Fraction(1)) > share)
            if study.reduction.guarantee is not None:
                # The ratio is 0 for all that is not optimal, unless the two have the same sign.
                alike = compared({1: 1}, ">" if most > 0 else "<", 0)
                if study.tested.guarantee(Fraction(0)) > share:
                    yield [optimal.negated(), *[alike.negated()] * (most != 0)]
                if most != 0:
                    ratios = exceeding(study.tested, share)
                    earlier = earlier or ratios.gap
                    for path in ratios.paths:
                        yield [alike, *(self._at_ratio(it, most) for it in path)]
        self.gap = earlier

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


def _in_model(condition: Condition, model: Model) -> Condition:
    ((_, factor),) = condition.terms
    terms = tuple((variable, factor * it) for variable, it in model.objective.items())
    constant = condition.constant + factor * model.constant
    return Condition(terms, constant, condition.relation).whole()
