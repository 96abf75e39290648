"""Maximum matching as MaxSAT: each element is used at most once, and each triplet is a wish."""

from pysat.formula import WCNF, IDPool

from exact.errors import SolverError
from exact.matching.packing import Packing, Selection
from exact.maxsat import at_most, minimise_cost
from exact.scheduler import Proof, Tracker


def solve_by_maxsat(packing: Packing, tracker: Tracker[Selection]) -> None:
    """Solve the problem with RC2, and take its word that no larger matching exists."""
    count = len(packing.triplets)
    formula, pool = WCNF(), IDPool(start_from=count + 1)
    for holders in packing.holders:
        formula.extend(at_most([index + 1 for index in holders], 1, pool))
    for index in range(count):
        formula.append([index + 1], weight=1)
    true, cost = minimise_cost(formula, lambda cost: tracker.limit(count - cost))
    selected = tuple(index for index in range(count) if index + 1 in true)
    if len(selected) != count - cost:
        raise SolverError("RC2's matching does not have the size that it counted")
    used = {element for index in selected for element in packing.triplets[index]}
    if any(map(used.isdisjoint, packing.triplets)):
        raise SolverError("RC2's matching has room for another triplet")
    tracker.improve(selected, len(selected))
    tracker.prove("maxsat", Proof.SOLVER)
