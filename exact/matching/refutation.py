"""A DRAT refutation of the next size, from Glucose."""

from pysat.solvers import Glucose4

from checkers.matching_bound import matching_cnf
from exact.errors import SolverError
from exact.matching.packing import Packing, Selection
from exact.scheduler import Proof, Tracker
from instances.errors import sat_interrupts


@sat_interrupts()
def refute_larger(packing: Packing, tracker: Tracker[Selection]) -> None:
    """Ask for one triplet more until there is no such matching, and keep the proof of that."""
    count, proof = len(packing.triplets), ["0"]
    while [] not in (clauses := matching_cnf(packing.triplets, tracker.incumbent.value + 1)):
        with Glucose4(with_proof=True) as solver:
            solver.append_formula(clauses)
            if not solver.solve():
                proof = [line.strip() for line in solver.get_proof() or ()]
                proof += [] if proof[-1:] == ["0"] else ["0"]
                break
            selected = tuple(it - 1 for it in solver.get_model() if 0 < it <= count)
            if len(selected) <= tracker.incumbent.value:
                raise SolverError("Glucose's matching is smaller than it was asked to be")
            tracker.improve(selected, len(selected))
    tracker.prove("sat", Proof.CERTIFICATE, proof)
