"""The options that say which reduction is meant: --problem, --target, --gadget and --reduction."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hardmarket.cli.apps import OptionGroup
from hardmarket.cli.reading import Reading
from instances.errors import InputError, quoted
from reductions.paper.market import PAPER_GADGET, Gadget
from reductions.problems import problem_names
from reductions.reduction import Unstated

if TYPE_CHECKING:
    from hardmarket.settings import Settings
    from reductions.checks.reduction_study import ReductionStudy

_NUMBERS = (
    "the element buyers' budget and value, then the special buyers' (the paper's are "
    "1/3,1,2/3,2/3); or by name, such as element_value=2."
)
FourNumbers = Annotated[
    str | None, typer.Option("--gadget", metavar="B,V,B,V", help=f"Four numbers: {_NUMBERS}")
]

_NAMES = ("element_budget", "element_value", "special_budget", "special_value")


@dataclass(frozen=True)
class Construction(OptionGroup):
    """By default, the paper's reduction from matching."""

    heading = "Which reduction (by default, the paper's)"

    problem: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"The source problem: {', '.join(problem_names())}."),
    ] = None
    target: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The problem to reduce to, by default rmfup."),
    ] = None
    gadget: Annotated[
        str | None,
        typer.Option(
            metavar="GADGET", help=f"A gadget file, as for `prove`. Or four numbers: {_NUMBERS}"
        ),
    ] = None
    reduction: Annotated[
        str | None,
        typer.Option(
            metavar="FILE.py:NAME",
            help="Run this file, and use its Reduction NAME, by default `reduction`. "
            "A gadget file works too.",
        ),
    ] = None

    @property
    def file(self) -> str | None:
        """The file of the gadget or the reduction, if either is one."""
        if self.reduction is not None and _is_python(self.reduction):
            whole = self.reduction.endswith(".py")
            return self.reduction if whole else self.reduction.rpartition(":")[0]
        return self.reduction or (None if self._has_numbers else self.gadget)

    @contextmanager
    def settings(self, **others: Any) -> Iterator["Settings"]:
        """The settings with this construction. A user's code runs in children while they last."""
        from hardmarket.settings import Settings
        from reductions.gadgets import read_gadget
        from reductions.gadgets.compiled import gadget_reduction
        from reductions.problems import source_problem
        from reductions.usercode.containment import contained

        if None not in (self.gadget, self.reduction):
            raise InputError("give a gadget or a reduction, not both: a reduction has its own")
        numbers = parse_gadget(self.gadget) if self._has_numbers else PAPER_GADGET
        problem = source_problem("matching" if self.problem is None else self.problem).name
        target = None if self.target is None else source_problem(self.target).name
        settings = Settings(gadget=numbers, problem=problem, target=target, **others)
        with ExitStack() as stack:
            if self.reduction is not None and _is_python(self.reduction):
                own = stack.enter_context(contained(self.reduction, settings.time_limit))
            elif (path := self.file) is not None:
                own = replace(gadget_reduction(read_gadget(path), path), source=path)
            else:
                yield settings
                return
            named = source_problem(own.problem).name
            if self.problem not in (None, named) and not isinstance(own.problem, Unstated):
                raise InputError(f"{self.file} is a reduction from {named}, not {self.problem}")
            yield replace(settings, reduction=own)

    @property
    def _has_numbers(self) -> bool:
        spec = self.gadget
        return spec is not None and any(c in spec for c in ",=") and not os.path.exists(spec)


@contextmanager
def studying(path: str, settings: "Settings", reading: Reading) -> Iterator["ReductionStudy"]:
    """The instance in a file under the settings' reduction, whose faults are bad input here."""
    from reductions.checks.reduction_study import ReductionStudy
    from reductions.usercode.calling import UserFault

    instance = settings.tested.source.read(path, **reading.options())
    study = ReductionStudy.of(settings.tested)(instance, settings)
    try:
        yield study
    except UserFault as fault:
        raise InputError(f"{path}: {study.problem.outside(instance) or fault}") from None


def _is_python(spec: str) -> bool:
    return spec.endswith(".py") or (":" in spec and not os.path.exists(spec))


def parse_gadget(spec: str | None) -> Gadget:
    """Four numbers in order, or any of them by name."""
    if spec is None:
        return PAPER_GADGET
    items = [item.partition("=") for item in spec.split(",")]
    if len(items) == 4 and "=" not in spec:
        return Gadget(*spec.split(","))
    named = {name.strip().replace("-", "_"): number for name, _, number in items}
    if len(named) != len(items) or not named.keys() <= set(_NAMES):
        expected = f"four numbers, or NAME=NUMBER with names from {', '.join(_NAMES)}"
        raise InputError(f"--gadget: expected {expected}; found {quoted(spec)}")
    return Gadget(**named)
