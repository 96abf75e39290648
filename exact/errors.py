"""What a solver raises when it cannot stand behind an answer."""

from checkers.report import Report


class SolverError(RuntimeError):
    """A solver died, or gave an answer that its checker rejects. No result is returned.

    >>> import hardmarket as hm
    >>> issubclass(hm.Undecided, hm.SolverError), issubclass(hm.SolverError, hm.InputError)
    (True, False)
    """


class Undecided(SolverError):
    """No answer was reached within the time limit, or to the required accuracy.

    >>> import hardmarket as hm
    >>> try:
    ...     hm.solve_fppe(hm.example_1(), time_limit=0)
    ... except hm.Undecided:
    ...     print("no answer")
    no answer
    """


class TooLarge(Undecided):
    """The instance is past what can be solved. A generated case is then counted, and left out."""


class NoOptimum(Undecided):
    """There are solutions, but no optimum that a claim could be about. More work would not help."""


def insist(report: Report, what: str) -> None:
    """Raise unless the checker accepted `what`."""
    if not report:
        raise SolverError(f"{what} failed its check: {report}")
