"""What a solver raises when it cannot stand behind an answer."""

from checkers.report import Report


class SolverError(RuntimeError):
    """A solver died, or gave an answer that its checker rejects. No result is returned."""


class Undecided(SolverError):
    """No answer was reached within the time limit, or to the required accuracy."""


def insist(report: Report, what: str) -> None:
    """Raise unless the checker accepted `what`."""
    if not report:
        raise SolverError(f"{what} failed its check: {report}")
