"""One timed solve, by us or by a peer, for solvers.py. Each runs in a process of its own.

The clock covers building the model and solving it, but not imports. A peer is given the instance's
numbers scaled to integers, and a gap of zero.
"""

import importlib
import json
import pickle
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from math import lcm
from pathlib import Path
from typing import Any

from checkers.certificate import check_certificate
from exact.errors import insist
from exact.matching.solve import solve_matching
from exact.rmfup.solve import solve_rmfup
from instances.export.program import Program, market_program, matching_program
from instances.files import read_document, write
from instances.market import Market
from instances.matching import MatchingInstance

Problem = Market | MatchingInstance


def ours(problem: Problem, certify: bool = False) -> Fraction | int:
    """With `certify`, the certificate is also written to a file, read back and checked again."""
    solution = (
        solve_rmfup(problem, certify=certify)
        if isinstance(problem, Market)
        else solve_matching(problem, certify=certify)
    )
    if solution.status != "optimal":
        raise SystemExit("not solved")
    if certify and solution.certificate is not None:
        with tempfile.TemporaryDirectory() as folder:
            write(solution.certificate, path := Path(folder, "certificate.json"))
            insist(check_certificate(problem, read_document(path)), "the certificate")
    return solution.bound


def _program(problem: Problem) -> Program:
    return market_program(problem) if isinstance(problem, Market) else matching_program(problem)


def highs(problem: Problem) -> Fraction:
    import pulp

    program, model = _program(problem), pulp.LpProblem("plain", pulp.LpMaximize)
    binaries = set(program.binaries)
    variables = {
        name: model.add_variable(name, 0, cat="Binary" if name in binaries else "Continuous")
        for name in program.meanings
    }
    for row in program.rows:
        model += pulp.lpSum(factor * variables[name] for factor, name in row.terms) <= row.limit
    model.setObjective(pulp.lpSum(variables[name] for name in program.objective))
    model.solve(pulp.HiGHS(msg=False, threads=1, gapRel=0))
    return Fraction(round(pulp.value(model.objective)), program.scale)


def cp_sat(problem: Problem) -> Fraction:
    """Both cores, on the two strategies that suit these models: cuts, and unsatisfiable cores."""
    from ortools.sat.python import cp_model

    program, model = _program(problem), cp_model.CpModel()
    binaries = set(program.binaries)
    largest = max(abs(int(factor)) for row in program.rows for factor, _ in row.terms)
    variables = {
        name: model.new_int_var(0, 1 if name in binaries else largest, name)
        for name in program.meanings
    }
    for row in program.rows:
        model.add(sum(factor * variables[name] for factor, name in row.terms) <= row.limit)
    model.maximize(sum(variables[name] for name in program.objective))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = solver.parameters.num_full_subsolvers = 2
    solver.parameters.subsolvers.extend(["max_lp", "core"])
    if solver.solve(model) != cp_model.OPTIMAL:
        raise SystemExit("not solved")
    return Fraction(round(solver.objective_value), program.scale)


def scip(market: Any) -> Fraction:
    """The bilinear program as the paper states it."""
    from pyscipopt import Model, quicksum

    numbers = [n for buyer in market.buyers for n in (buyer.budget, *buyer.values.values())]
    scale, model = lcm(*(number.denominator for number in numbers)), Model()
    model.hideOutput()
    prices = {good: model.addVar(ub=int(max(numbers) * scale)) for good in market.goods}
    shares: dict[str, list[Any]] = {good: [] for good in market.goods}
    payments = []
    for buyer in market.buyers:
        row = {good: (model.addVar(ub=1), model.addVar()) for good in buyer.values}
        for good, (share, payment) in row.items():
            model.addCons(payment == prices[good] * share)
            model.addCons(payment <= int(buyer.values[good] * scale) * share)
            shares[good].append(share)
        model.addCons(quicksum(paid for _, paid in row.values()) <= int(buyer.budget * scale))
        payments += [paid for _, paid in row.values()]
    for sold in shares.values():
        model.addCons(quicksum(sold) <= 1)
    model.setObjective(quicksum(payments), "maximize")
    model.setParam("limits/absgap", 0.4)  # the optimum is an integer
    model.optimize()
    return Fraction(round(model.getObjVal()), scale)


def rc2(instance: Any, **options: bool) -> int:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula = WCNF()
    for one, other in instance.holders.values():
        formula.append([-one - 1, -other - 1])
    for position in range(len(instance.triplets)):
        formula.append([position + 1], weight=1)
    with RC2(formula, **options) as solver:
        solver.compute()
        return len(instance.triplets) - int(solver.cost)


_OURS = tuple(
    f"exact.{it}" for it in ("rmfup.branch", "rmfup.dolls", "rmfup.maxsat", "matching.refutation")
)
SOLVERS: dict[str, tuple[Callable[[Problem], Fraction | int], tuple[str, ...]]] = {
    "hardmarket": (ours, _OURS),
    "certified": (partial(ours, certify=True), _OURS),
    "HiGHS": (highs, ("pulp", "highspy")),
    "CP-SAT": (cp_sat, ("ortools.sat.python.cp_model",)),
    "SCIP": (scip, ("pyscipopt",)),
    "RC2": (rc2, ("pysat.examples.rc2",)),
    "RC2 tuned": (partial(rc2, adapt=True, exhaust=True, minz=True), ("pysat.examples.rc2",)),
}


def main() -> None:
    """Read (solver, problem, limit); print the optimum and the seconds, or die at the limit."""
    name, problem, limit = pickle.load(sys.stdin.buffer)
    solve, modules = SOLVERS[name]
    for module in modules:
        importlib.import_module(module)
    signal.setitimer(signal.ITIMER_REAL, limit)
    started = time.perf_counter()
    optimum = solve(problem)
    print(json.dumps({"optimum": str(optimum), "seconds": time.perf_counter() - started}))


if __name__ == "__main__":
    main()
