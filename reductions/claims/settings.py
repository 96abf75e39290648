"""What every run depends on, whatever it is about."""

from dataclasses import dataclass, field

from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.version import VERSION

PROFILES = ("default", "thorough")
_MOST = 10**8


@dataclass(frozen=True)
class RunSettings:
    """The seed, the profile, seconds for each solve, and the options of a reduction's search."""

    seed: int = 0
    profile: str = "default"
    time_limit: float | None = None
    cases: int | None = field(default=None, kw_only=True)
    strict: bool = field(default=False, kw_only=True)
    allow_few: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise InputError(f"profile: {quoted(self.profile)} is not one of {', '.join(PROFILES)}")
        if self.time_limit is not None and not self.time_limit >= 0:
            raise InputError(f"time limit: expected seconds from 0, found {self.time_limit}")
        if self.cases is not None and (type(self.cases) is not int or not 0 <= self.cases <= _MOST):
            raise InputError(f"cases: expected 0 to {_MOST:,}, found {quoted(self.cases)}")

    @property
    def thorough(self) -> bool:
        """Whether to run more and larger cases."""
        return self.profile == "thorough"

    def document(self) -> Document:
        """The settings as JSON."""
        search = {"cases": self.cases, "strict": self.strict, "allow_few": self.allow_few}
        chosen = {name: it for name, it in search.items() if it is not None and it is not False}
        return {
            "tool_version": VERSION,
            "seed": self.seed,
            "profile": self.profile,
            "time_limit": None if self.time_limit is None else str(self.time_limit),
            **chosen,
        }
