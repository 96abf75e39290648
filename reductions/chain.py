"""One reduction after another, as one `Reduction`."""

import warnings
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from instances.errors import InputError, InputWarning, quoted
from instances.kinds.kind import Image
from reductions.checks.bound import BoundReduction
from reductions.problems.base.decision import Decision
from reductions.problems.base.solution import Value
from reductions.reduction import Origin, Reduction
from reductions.usercode.calling import UserFault


def chained(first: Reduction, second: Reduction) -> Reduction:
    """What `first.then(second)` gives."""
    if not isinstance(second, Reduction):
        raise InputError(f"then: expected a Reduction, found {quoted(second)}")
    chain = Chain(BoundReduction.of(first), BoundReduction.of(second))

    def if_both(name: str) -> Callable[..., Any] | None:
        return getattr(chain, name) if getattr(first, name) and getattr(second, name) else None

    for sentence in chain.lost:
        warnings.warn(sentence, InputWarning, stacklevel=3)
    numeric = not chain.first.source.is_decision
    bounded = second.bound if chain.second.source.is_decision else first.bound and second.optimum
    return Reduction(
        f"{first.name}, then {second.name}",
        chain.forward,
        if_both("lift"),
        if_both("extract"),
        if_both("optimum"),
        if_both("guarantee"),
        problem=first.problem,
        target=second.target,
        bound=chain.bound if bounded else None,
        gap=chain.gap if chain.has_gap else None,
        l_reduction=chain.l_constants,
        applies=chain.applies if first.applies or second.applies else None,
        keeps_revenue=first.keeps_revenue and second.keeps_revenue,
        complete=chain.complete if numeric and (first.complete or second.complete) else None,
        origin=chain,
    )


class Chain(Origin):
    """The functions of two reductions in a row. What passes between the two is checked."""

    is_one_step = False

    def __init__(self, first: BoundReduction, second: BoundReduction) -> None:
        self.first, self.second = first, second
        self.takes_all = first.takes_all and second.takes_all
        # What only reaches a bound may come back as less, unless each step after it keeps values.
        self.best_only = first.origin.best_only or second.origin.best_only
        self.best_only |= not (second.source.is_decision or second.declared.keeps_revenue)
        self._last: tuple[Any, Image] | None = None
        # A bound makes an instance of the target into one of its decision form.
        self._paired = (
            isinstance(second.source, Decision)
            and first.declared.bound is not None
            and second.source.inner.takes(first.target)
        )
        if not self._paired and not second.source.takes(first.target):
            raise InputError(
                f"{quoted(first.declared.name)} ends at {first.target.name}, but "
                f"{quoted(second.declared.name)} starts from {second.source.name}"
            )
        one, other = first.declared, second.declared
        self.has_gap = bool(other.gap if second.source.is_decision else one.gap and other.optimum)
        self.l_constants = None
        if one.l_reduction and other.l_reduction:
            (a, b), (c, d) = first.l_constants, second.l_constants
            self.l_constants = a * c, b * d
        self.lost = tuple(self._lost())
        self.dropped = (*first.origin.dropped, *second.origin.dropped, *self.lost)

    def forward(self, instance: Any) -> Any:
        """The second's image of the first's."""
        self._last = None
        return self.second.raw("forward", self._middle(instance).instance)

    def lift(self, instance: Any, solution: Any) -> Any:
        """The second's lift of the first's."""
        lifted, report = self.first.lift(instance, self._image(instance), solution)
        if not report:
            raise UserFault(f"the lift of {quoted(self.first.declared.name)} fails: {report}")
        return self.second.raw("lift", self._middle(instance).instance, lifted)

    def extract(self, instance: Any, solution: Any) -> Any:
        """The first's way back from the second's."""
        middle = self._middle(instance).instance
        returned = self.second.raw("extract", middle, solution)
        found, report = self.second.source.adopted(middle, returned)
        if not report:
            raise UserFault(f"the extract of {quoted(self.second.declared.name)} fails: {report}")
        return self.first.raw("extract", instance, self.first.handed(self._image(instance), found))

    def optimum(self, instance: Any, value: Value) -> Value:
        """What the second makes of what the value stands for under the first."""
        middle = self._middle(instance).instance
        return self.second.optimum(middle, self.first.optimum(instance, value))

    def bound(self, instance: Any) -> Value:
        """The second's bound; or what the first's stands for under the second."""
        middle = self._middle(instance).instance
        if self.second.source.is_decision:
            return self.second.bound(middle)
        return self.second.optimum(middle, self.first.bound(instance))

    def gap(self, instance: Any) -> Value:
        """The second's gap; or what the first's stands for under the second."""
        middle = self._middle(instance).instance
        if self.second.source.is_decision:
            return self.second.gap(middle)
        return self.second.optimum(middle, self.first.gap(instance))

    def guarantee(self, ratio: Fraction) -> Value:
        """The first's guarantee, from what the second guarantees."""
        share = max(self.second.guarantee(ratio), 0)
        return self.first.guarantee(share if isinstance(share, Fraction) else Fraction(share))

    def complete(self, instance: Any, value: Value) -> bool:
        """Whether both are."""
        middle, stood_for = self._middle(instance).instance, self.first.optimum(instance, value)
        return self.first.complete(instance, value) and self.second.complete(middle, stood_for)

    def applies(self, instance: Any) -> bool:
        """Whether both do. If the first's `forward` fails, its claim is to say so."""
        try:
            return self.first.applies(instance) and self.second.applies(
                self._middle(instance).instance
            )
        except UserFault:
            return True

    def _lost(self) -> Iterator[str]:
        """The claims of one step that do not follow for the two together."""
        one, other = self.first.declared, self.second.declared
        if one.gap and not self.has_gap:
            why = "keeps only a yes or a no" if self.second.source.is_decision else "has no optimum"
            lost = f"the gap of {quoted(one.name)} is not claimed of the chain"
            yield f"{lost}, since {quoted(other.name)} {why}"
        for has, lacks in ((one, other), (other, one)):
            if has.l_reduction and not lacks.l_reduction:
                lost = f"the l_reduction of {quoted(has.name)} is not claimed of the chain"
                yield f"{lost}, since {quoted(lacks.name)} claims none"

    def _image(self, instance: Any) -> Image:
        """The last one is kept, since a way back is called many times on one instance."""
        document = self.first.source.to_json(instance)
        if self._last is None or self._last[0] != document:
            self._last = document, self.first.forward(instance)
        return self._last[1]

    def _middle(self, instance: Any) -> Image:
        image = self._image(instance)
        return Image((image.instance, self.first.bound(instance))) if self._paired else image
