"""SMT: can assertions over Booleans and linear integer and real arithmetic all be true?"""

from reductions.problems.base.theories import OverTheories


class SmtProblem(OverTheories, _shipped=True):
    """Its instances have no objective."""

    name = "smt"


PROBLEM = SmtProblem()
