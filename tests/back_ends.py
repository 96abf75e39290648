"""Run each solver library once, with and without a deadline. CI does so on the lowest versions."""

from itertools import combinations

import hardmarket as hm
from exact.models import linear

RING = [(str(at), str((at + 1) % 9)) for at in range(9)]
CYCLE = hm.Graph(map(str, range(9)), RING)
PIGEONS = [[3 * pigeon + hole for hole in (1, 2, 3)] for pigeon in range(4)]
APART = [[-a, -b] for hole in zip(*PIGEONS, strict=True) for a, b in combinations(hole, 2)]
CASES = {
    "Glucose and CaDiCaL": ("sat", hm.Formula(12, PIGEONS + APART), 0),
    "RC2": ("dominating-set", CYCLE, 3),
    "stratified RC2": ("max-sat", hm.Formula(12, PIGEONS + APART, [1, 2, 3, 4] + [None] * 18), 9),
    "z3": ("mip", hm.Mip([("x", 0, 500)], [({"x": 2}, "<=", 701)], {"x": 1}, maximise=True), 350),
    "numpy": ("qubo", hm.Qubo({("a", "a"): -1, ("a", "b"): -2}), -3),
    "networkx": ("colouring", CYCLE, 3),
}


def main() -> None:
    for library, (name, instance, optimum) in CASES.items():
        problem = hm.source_problem(name)
        for solve in (problem.solve, problem.solve_case):
            for found in (solve(instance, None), solve(instance, 60)):
                assert (found.value, found.proof is None) == (optimum, False), library
    model = hm.source_problem("dominating-set").model(CYCLE)
    assert model.value(linear.best(model, None)[0]) == 3
    for method in ("enumeration", "maxsat"):
        assert hm.source_problem("max-cut").solve(CYCLE, method=method).value == 8
    for method in ("branch", "maxsat", "sat"):
        assert hm.solve_matching(hm.k4(), method).size == 1
    for method in ("enumeration", "maxsat", "mip", "branch"):
        assert hm.solve_rmfup(hm.example_1(), method).revenue == 6
    market = hm.example_1()
    assert len({hm.solve_rmvup(market, method=it).revenue for it in ("highs", "simplex")}) == 1
    assert len({hm.solve_fppe(market, method=it).revenue for it in ("interior", "pivoting")}) == 1


if __name__ == "__main__":
    main()
