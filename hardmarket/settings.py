"""Everything that the result of a verification depends on, besides the instances."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

from instances.errors import InputError, quoted
from instances.jsontext import Document
from reductions.checks.bound import BoundReduction
from reductions.claims.settings import RunSettings
from reductions.paper.market import PAPER_GADGET, Gadget
from reductions.paper.rounding import PHASES, Phase
from reductions.reduction import Reduction
from reductions.routes import shipped_reduction
from reductions.usercode.travelling import Travelling, code_digest


@dataclass(frozen=True)
class Settings(RunSettings):
    """The seed, the profile, seconds for each solve, and the construction under test.

    The construction is the paper's with this `gadget` and these `phases`, or else a `reduction`,
    or else the shipped one from the named `problem` to the `target`, which is RMFUP by default.
    `profile` is default or thorough. `cases`, `strict` and `allow_few` are as for `verify`.
    A combination that makes no sense is an InputError.

    >>> import hardmarket as hm
    >>> hm.Settings(seed=3, problem="max-cut").flags()
    ['--seed', '3', '--problem', 'max-cut']
    """

    gadget: Gadget = PAPER_GADGET
    phases: tuple[Phase, ...] = PHASES
    reduction: Reduction | None = None
    problem: str = "matching"
    target: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        varied = (self.gadget, self.phases) != (PAPER_GADGET, PHASES)
        if self.reduction is not None:
            if not isinstance(self.reduction, Reduction):
                raise InputError(f"reduction: expected a Reduction, found {quoted(self.reduction)}")
            if varied:
                raise InputError("give a gadget or a reduction, not both: a reduction has its own")
        for role in ("problem", "target"):
            if not isinstance(getattr(self, role), str | None):
                raise InputError(
                    f"{role}: expected a name; give a Problem of your own to its Reduction"
                )
        if varied and self.checks_a_reduction:
            ends = f"{self.problem} to {self.target}" if self.target else self.problem
            raise InputError(f"a gadget of four numbers is for matching, not for {ends}")

    def __getstate__(self) -> dict[str, Any]:
        state = {it.name: getattr(self, it.name) for it in fields(self)}
        return state | {"reduction": self.reduction and Travelling(self.reduction)}

    def __copy__(self) -> "Settings":
        return replace(self)

    def __deepcopy__(self, memo: object) -> "Settings":
        return replace(self)

    @property
    def checks_a_reduction(self) -> bool:
        """Whether the claims are those of any reduction, in place of the paper's."""
        ends = self.problem, self.target or "rmfup"
        return self.reduction is not None or ends != ("matching", "rmfup")

    @cached_property
    def tested(self) -> BoundReduction:
        """The reduction under test, with its two problems."""
        if self.reduction is None:
            return BoundReduction.of(shipped_reduction(self.problem, self.target or "rmfup"))
        return BoundReduction.of(
            self.reduction, None if self.problem == "matching" else self.problem, self.target
        )

    def _code_digest(self) -> Document:
        """What a journal knows a user's code by, beside the `document`."""
        return {} if self.reduction is None else {"code": code_digest(self.reduction)}

    def document(self) -> Document:
        """The settings as JSON."""
        return super().document() | {
            "gadget": str(self.gadget),
            "phases": [getattr(phase, "__name__", "phase") for phase in self.phases],
            "reduction": None if self.reduction is None else self.reduction.name,
            "problem": None if self.problem == "matching" else self.problem,
            **({"target": self.target} if self.target else {}),
        }

    def flags(self) -> list[str]:
        """The options of `verify` that give these settings, where they are not the defaults."""
        given = {
            "--seed": self.seed or None,
            "--profile": self.profile if self.thorough else None,
            "--time-limit": self.time_limit,
            "--gadget": None if self.gadget == PAPER_GADGET else self.gadget,
            "--problem": None if self.problem == "matching" else self.problem,
            "--target": self.target,
            "--reduction": self.reduction and (self.reduction.source or "FILE.py:NAME"),
        }
        return [word for flag, it in given.items() if it is not None for word in (flag, str(it))]
