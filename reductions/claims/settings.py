"""What every run depends on, whatever it is about."""

from dataclasses import dataclass

from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.version import VERSION

PROFILES = ("default", "thorough")


@dataclass(frozen=True)
class RunSettings:
    """The seed, the profile, and seconds for each solve."""

    seed: int = 0
    profile: str = "default"
    time_limit: float | None = None

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise InputError(f"profile: {quoted(self.profile)} is not one of {', '.join(PROFILES)}")
        if self.time_limit is not None and not self.time_limit >= 0:
            raise InputError(f"time limit: expected seconds from 0, found {self.time_limit}")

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
        }
