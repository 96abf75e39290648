"""All ground states of a dense QUBO, beside dimod's ExactSolver.

python benchmarks/qubo.py [VARIABLES]
"""

import sys
import time
from itertools import combinations_with_replacement

import dimod

from hardmarket import source_problem
from instances.rng import Rng

TARGET = 10


def main() -> int:
    """Print both times for three seeds, from the same dimod model. Fail if a ratio is too low."""
    size, problem, ratios = int(sys.argv[1]) if sys.argv[1:] else 20, source_problem("qubo"), []
    problem.solve(problem.instance_kind.image({(0, 0): 1}).instance)  # loads numpy, as dimod has
    for seed in range(3):
        rng, pairs = Rng("qubo", seed), combinations_with_replacement(range(size), 2)
        model = dimod.BinaryQuadraticModel.from_qubo(
            {it: rng.between(-30, 30) / 10 for it in pairs}
        )
        began = time.perf_counter()
        theirs = dimod.ExactSolver().sample(model).lowest()
        middle = time.perf_counter()
        image = problem.instance_kind.image(model)
        energy = problem.solve(image.instance).value
        states = problem.listing(image.instance, energy, 128, 60).solutions
        ours, peer = time.perf_counter() - middle, middle - began
        found = {frozenset(image.theirs(it).items()) for it in states}
        if found != {frozenset(it.items()) for it in theirs.samples()}:
            raise SystemExit("the two found different ground states")
        ratios.append(peer / ours)
        print(f"{size} bits: ours {ours:.4f} s, ExactSolver {peer:.2f} s, {peer / ours:.0f} times")
    return int(min(ratios) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
