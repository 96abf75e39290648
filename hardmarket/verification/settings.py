"""Everything that the result of a verification depends on, besides the instances."""

from dataclasses import dataclass

from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.version import VERSION
from reductions.paper_market import PAPER_GADGET, Gadget
from reductions.reduction import Reduction
from reductions.rounding import PHASES, Phase

PROFILES = ("default", "thorough")


@dataclass(frozen=True)
class Settings:
    """The seed, the profile, seconds for each solve, and the construction under test.

    The construction is the paper's with this `gadget` and these `phases`, or else a `reduction`,
    or else the one that is shipped with the named `problem`. `profile` is default or thorough.
    A combination that makes no sense is an InputError.

    >>> import hardmarket as hm
    >>> hm.Settings(seed=3, problem="max-cut").flags()
    ['--seed', '3', '--problem', 'max-cut']
    """

    seed: int = 0
    profile: str = "default"
    time_limit: float | None = None
    gadget: Gadget = PAPER_GADGET
    phases: tuple[Phase, ...] = PHASES
    reduction: Reduction | None = None
    problem: str = "matching"

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise InputError(f"profile: {quoted(self.profile)} is not one of {', '.join(PROFILES)}")
        if self.time_limit is not None and not self.time_limit >= 0:
            raise InputError(f"time limit: expected seconds from 0, found {self.time_limit}")
        if self.reduction is not None:
            if not isinstance(self.reduction, Reduction):
                raise InputError(f"reduction: expected a Reduction, found {quoted(self.reduction)}")
            if (self.gadget, self.phases) != (PAPER_GADGET, PHASES):
                raise InputError("give a gadget or a reduction, not both: a reduction has its own")
        if not isinstance(self.problem, str):
            raise InputError(
                "problem: expected a name; give a Problem of your own to its Reduction"
            )
        if self.problem != "matching" and (self.gadget, self.phases) != (PAPER_GADGET, PHASES):
            raise InputError(f"a gadget of four numbers is for matching, not for {self.problem}")

    @property
    def checks_a_reduction(self) -> bool:
        """Whether the claims are those of any reduction, in place of the paper's."""
        return self.reduction is not None or self.problem != "matching"

    @property
    def thorough(self) -> bool:
        """Whether to run more and larger cases."""
        return self.profile == "thorough"

    def document(self) -> Document:
        """The settings as JSON."""
        return {
            "tool_version": VERSION,
            "seed": self.seed,
            "profile": self.profile,
            "time_limit": None if self.time_limit is None else str(self.time_limit),
            "gadget": str(self.gadget),
            "phases": [getattr(phase, "__name__", "phase") for phase in self.phases],
            "reduction": None if self.reduction is None else self.reduction.name,
            "problem": None if self.problem == "matching" else self.problem,
        }

    def flags(self) -> list[str]:
        """The options of `verify` that give these settings, where they are not the defaults."""
        given = {
            "--seed": self.seed or None,
            "--profile": self.profile if self.thorough else None,
            "--time-limit": self.time_limit,
            "--gadget": None if self.gadget == PAPER_GADGET else self.gadget,
            "--problem": None if self.problem == "matching" else self.problem,
            "--reduction": self.reduction and (self.reduction.source or "FILE.py:NAME"),
        }
        return [word for flag, it in given.items() if it is not None for word in (flag, str(it))]
