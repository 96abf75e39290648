"""A reduction with its two problems looked up, and the one place where its functions are called.

Nothing that they return is trusted. One that fails raises UserFault.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from checkers.report import Report
from exact.models.model import Values
from instances.errors import InputError
from instances.kinds.composers import Composer
from instances.kinds.kind import Image
from instances.numbers import plain
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Value
from reductions.reduction import Origin, Reduction, Unstated, l_constants, origin_of
from reductions.tracing.runs import Run
from reductions.usercode import tasks
from reductions.usercode.calling import Mismatch, UserFault
from reductions.usercode.containment import Remote
from reductions.usercode.guarded import exact_number, guarded, own_part

_REMEMBERED = 10_000


@dataclass(frozen=True, eq=False)
class BoundReduction:
    """`assumed` says that the source was named by an option, and not by the reduction."""

    declared: Reduction
    source: Problem[Any, Any]
    target: Problem[Any, Any]
    assumed: bool = False
    memory: dict[Any, Any] = field(default_factory=dict, repr=False)
    """What has been found out about the functions that no instance bears on."""

    @classmethod
    def of(
        cls, reduction: Reduction, problem: str | None = None, target: str | None = None
    ) -> "BoundReduction":
        """Look the problems up. Those that are named here must not contradict the reduction's."""
        assumed = problem not in (None, "matching") and isinstance(reduction.problem, Unstated)
        ends = (
            guarded(problem if problem and assumed else reduction.problem),
            guarded(reduction.target),
        )
        for named, end, word in zip((problem, target), ends, ("from", "to"), strict=True):
            if named not in (None, end.name):
                raise InputError(f"the reduction is {word} {end.name}, not {word} {named}")
        return cls(reduction, *ends, assumed)

    @property
    def takes_all(self) -> bool:
        """Whether `extract` must take every solution, and not only the best."""
        reduction = self.declared
        if self.source.is_decision:
            return False
        if reduction.guarantee or reduction.keeps_revenue or reduction.l_reduction:
            return True
        return self.target.approximated and self.origin.takes_all

    @property
    def l_constants(self) -> tuple[Value, Value]:
        """α and β of a reduction that claims to be an L-reduction."""
        return l_constants(self.declared.l_reduction)

    @property
    def origin(self) -> Origin:
        """What the reduction was put together from."""
        return origin_of(self.declared)

    @cached_property
    def composer(self) -> Composer:
        """One that tells which traits the source's instances have."""
        return self.source._composer()

    def require_claims(self) -> None:
        """Refuse a reduction that claims nothing, or has a function that means nothing here."""
        reduction, names = self.declared, f"{self.source.name} to {self.target.name}"
        numeric = ("optimum", "guarantee", "keeps_revenue", "complete", "l_reduction")
        if not self.source.is_decision and self.target.is_decision:
            raise InputError(
                f"from {names}: an optimum does not follow from one yes or no; "
                f'give problem=hm.decision("{self.source.name}")'
            )
        needed: list[tuple[str, ...]]
        if not self.source.is_decision:
            needed, unused = [("optimum", "extract")], ["bound", "gap"]
            needed += [("extract",)] * bool(reduction.l_reduction)
            needed += [("extract",)] * bool(reduction.guarantee or reduction.keeps_revenue)
            needed += [("optimum",)] * bool(reduction.complete or reduction.keeps_revenue)
        elif self.target.is_decision:
            needed, unused = [], [*numeric, "bound", "gap"]
        else:
            needed, unused = [("bound",)], list(numeric)
        for options in needed:
            if not any(getattr(reduction, it) for it in options):
                lacking = " or ".join(options)
                raise InputError(f"this reduction from {names} claims too little: give {lacking}")
        for name in (it for it in unused if getattr(reduction, it)):
            raise InputError(f"{name} means nothing in a reduction from {names}")

    def applies(self, instance: Any) -> bool:
        """Call `applies`, if there is one. A fault in it is bad input."""
        try:
            return self.declared.applies is None or bool(self.raw("applies", instance))
        except UserFault as fault:
            raise InputError(str(fault)) from None

    def forward(self, instance: Any) -> Image:
        """Call `forward`."""
        try:
            image: Image = _run(self.declared.forward, tasks.forward, *self._there(instance))
        except Mismatch as fault:
            if not self.assumed and self.declared.problem != "matching":
                raise
            given = f"it was given an instance of {self.source.name}"
            if self.assumed and f"'{type(instance).__name__}' object" in str(fault):
                raise InputError(f"this is no reduction from {self.source.name}: {fault}") from None
            raise UserFault(
                f"{fault}; {given}, of type {type(instance).__name__}. For another source, give "
                'the Reduction problem="max-cut", say, or a hardmarket.Problem of your own'
            ) from None
        if reason := self.target.outside(image.instance):
            raise UserFault(f"forward returned no instance of {self.target.name}: {reason}")
        return image

    def forward_elsewhere(self, instance: Any, most: int) -> list[Image | UserFault]:
        """What `forward` gives in the processes where sets have other orders, if there are any."""
        return _elsewhere(self.declared.forward, most, tasks.forward, *self._there(instance))

    def lift(self, instance: Any, image: Image, solution: Any) -> tuple[Any, Report]:
        """Call `lift`, and check what it gives."""
        copy = dict(solution) if type(solution) is dict else solution
        return self.target.adopted(image.instance, image.ours(self.raw("lift", instance, copy)))

    def extract(self, instance: Any, image: Image, solutions: Sequence[Any]) -> list[object]:
        """What `extract` returns for each solution of the image, or a UserFault."""
        found: list[object] = []
        as_they_are = self.origin.reads_only_prices(self.declared)
        handed, most = [it if as_they_are else self.handed(image, it) for it in solutions], 64
        while len(found) < len(handed):
            batch = handed[len(found) : len(found) + most]
            try:
                found += _run(self.declared.extract, tasks.extract, self._copy_of(instance), batch)
            except UserFault as fault:  # the process ended, and it is not known on which
                found, most = [*found, *[fault] * (len(batch) == 1)], 1
                if len(batch) == 1:
                    break
        return found

    def extract_elsewhere(
        self, instance: Any, image: Image, solution: Any, most: int
    ) -> list[object]:
        """What `extract` returns where sets have other orders."""
        given = self._copy_of(instance), [self.handed(image, solution)]
        found = _elsewhere(self.declared.extract, most, tasks.extract, *given)
        return [it if isinstance(it, UserFault) else it[0] for it in found]

    def trace(self, instance: Any, solutions: tasks.Traceable, values: Values) -> Run:
        """Trace `extract` on the solution that has these values."""
        source = self._copy_of(instance)
        try:
            return _run(self.declared.extract, tasks.trace, source, solutions, values)  # type: ignore[no-any-return]
        except UserFault:  # perhaps only because of the traced numbers
            return Run({}, "it ends its process")

    def optimum(self, instance: Any, value: Value) -> Value:
        """Call `optimum`."""
        return self._number("optimum", self.raw("optimum", instance, self._plain(value)))

    def bound(self, instance: Any) -> Value:
        """Call `bound`."""
        return self._number("bound", self.raw("bound", instance))

    def gap(self, instance: Any) -> Value:
        """Call `gap`."""
        return self._number("gap", self.raw("gap", instance))

    def complete(self, instance: Any, value: Value) -> bool:
        """Call `complete`, if there is one."""
        if self.declared.complete is None:
            return True
        return bool(self.raw("complete", instance, self._plain(value)))

    def guarantee(self, ratio: Fraction) -> Value:
        """Call `guarantee`, if there is one."""
        if self.declared.guarantee is None:
            return int(ratio == 1)
        # A chain passes traced numbers on, and hashing one would end its trace.
        known = self.memory.setdefault("guarantee", {}) if type(ratio) is Fraction else None
        if known is not None and ratio in known:
            return known[ratio]  # type: ignore[no-any-return]
        found = _run(self.declared.guarantee, tasks.alone, "guarantee", ratio)
        share = exact_number("guarantee", found)
        if known is not None and len(known) < _REMEMBERED:
            known[ratio] = share
        return share

    def exceeds(self, values: Values) -> tuple[bool, Run]:
        """Whether `guarantee(values[1])` is above `values[2]`, and on which path."""
        return _run(self.declared.guarantee, tasks.exceeds, values)  # type: ignore[no-any-return]

    def handed(self, image: Image, solution: Any) -> Any:
        """A solution of the image as `extract` gets it: in the user's names, and its own copy."""
        handed = image.theirs(self.target.handed(image.instance, solution))
        return handed.copy() if type(handed) in (dict, list) else handed

    def raw(self, name: str, instance: Any, *arguments: object) -> object:
        """Call one of the functions, and check nothing."""
        function = getattr(self.declared, name)
        return _run(function, tasks.plainly, name, self._copy_of(instance), *arguments)

    def _there(self, instance: Any) -> tuple[object, ...]:
        return self._copy_of(instance), self.target.instance_kind

    def _copy_of(self, instance: Any) -> tasks.InstanceCopy:
        """A user's own instances and solutions may be mutable."""
        last, source = self.memory.get(tasks.InstanceCopy, (None, None))
        if source is None or last is not instance:
            own = own_part(self.source, guarded_too=True) or own_part(self.target, guarded_too=True)
            kind, whole = self.source.instance_kind, not self.target._divides_numbers
            source = tasks.InstanceCopy(
                kind.with_integers(instance) if whole else instance, own is not None
            )
            self.memory[tasks.InstanceCopy] = instance, source
        return source  # type: ignore[no-any-return]

    def _plain(self, value: Value) -> Value:
        return value if self.target._divides_numbers else plain(value)

    def _number(self, name: str, found: object) -> Value:
        try:
            return self.target.number(found)
        except InputError as error:
            raise UserFault(f"{name} returned {error}") from None


def _run(function: Any, task: Callable[..., Any], *arguments: object) -> Any:
    if isinstance(function, Remote):
        return function.run(task, *arguments)
    return task(function, *arguments)


def _elsewhere(function: Any, most: int, task: Callable[..., Any], *arguments: object) -> list[Any]:
    return function.elsewhere(most, task, *arguments) if isinstance(function, Remote) else []
