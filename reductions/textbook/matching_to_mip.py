"""Matching to a MIP: a row for each element."""

from collections.abc import Mapping

from instances.export.program import matching_program
from instances.matching import MatchingInstance
from instances.mip import Mip
from reductions.reduction import Reduction


def forward(instance: MatchingInstance) -> Mip:
    """The program that `export` writes. `x7` selects the triplet at position 7."""
    program = matching_program(instance)
    rows = [
        ({name: factor for factor, name in row.terms}, "<=", row.limit, row.name)
        for row in program.rows
    ]
    return Mip(program.binaries, rows, dict.fromkeys(program.objective, 1), maximise=True)


def lift(instance: MatchingInstance, selected: tuple[int, ...]) -> dict[str, int]:
    """A 1 for each triplet of the matching."""
    return {f"x{at}": 0 for at in range(len(instance.triplets))} | {f"x{at}": 1 for at in selected}


def extract(instance: MatchingInstance, point: Mapping[str, int]) -> list[int]:
    """The triplets whose variables are 1."""
    return [position for position in range(len(instance.triplets)) if point[f"x{position}"]]


reduction = Reduction(
    "matching to a MIP",
    forward,
    lift,
    extract,
    optimum=lambda instance, size: size,
    problem="matching",
    target="mip",
    keeps_revenue=True,
)
