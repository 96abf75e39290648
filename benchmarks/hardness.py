"""How hard are the suites' grades for other solvers, and for ours? Prints a Markdown table.

    python benchmarks/hardness.py                      the matching grades, 60 s for each solver
    python benchmarks/hardness.py --market             their markets
    python benchmarks/hardness.py --problem max-3lin   the XOR markets, with seeds 0, 1 and 2
    python benchmarks/hardness.py --limit 5 grade-4 planted,220,0,cycle_length=11,girth=9

A solver fails if it has not both found the optimum and proved it at the limit. Each peer runs on
one thread, in a process of its own, on the model that `export` writes. Its times and limit are CPU
seconds from the start of the search. hardmarket's are wall seconds, and it may use two cores.

HiGHS has no gap. CP-SAT's default on one worker is weak here, so it runs with
linearization_level=2 (cuts), and on matchings also with optimize_with_core. On markets its search
for symmetries is off, as identical buyers stall it. RC2 has adapt, exhaust and minz. The two
core-guided searches work down from above, and report no answer before they finish.

Needs the `peers` extra, and a POSIX system.
"""

import argparse
import json
import math
import pickle
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from instances.export.formats import export_instance
from instances.export.program import market_program, matching_program
from instances.files import expect
from instances.market import Market
from instances.matching import MatchingInstance

Problem = Market | MatchingInstance


class Stopwatch:
    """The solver's side: reports each better value or bound, and dies at the limit."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.started = 0.0
        self.known: dict[str, int] = {}

    def start(self) -> None:
        self.started = time.process_time()
        signal.setitimer(signal.ITIMER_PROF, self.limit)

    def report(self, **figures: float) -> None:
        """Every objective here is an integer at the optimum, so a bound is rounded down."""
        whole = {key: math.floor(x + 1e-6) for key, x in figures.items() if math.isfinite(x)}
        if not whole.items() <= self.known.items():
            self.known |= whole
            print(json.dumps(self.known | {"seconds": time.process_time() - self.started}))
            sys.stdout.flush()


def run_highs(problem: Problem, watch: Stopwatch) -> None:
    from exact.highs import new_highs

    highs = new_highs()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        path.write_text(export_instance(problem, "mps").text)
        highs.readModel(str(path))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.999)

    def progress(event: Any) -> None:
        watch.report(found=event.data_out.mip_primal_bound, bound=event.data_out.mip_dual_bound)

    highs.cbMipInterrupt.subscribe(progress)
    watch.start()
    highs.run()
    info = highs.getInfo()
    watch.report(found=info.objective_function_value, bound=info.mip_dual_bound)


def run_cp_sat(problem: Problem, watch: Stopwatch, **settings: int) -> None:
    """One worker with the default settings is weak here, so the two that suit it are both run."""
    from ortools.sat.python import cp_model

    program = market_program(problem) if isinstance(problem, Market) else matching_program(problem)
    model = cp_model.CpModel()
    binaries = set(program.binaries)
    most = max(abs(factor) for row in program.rows for factor, _ in row.terms)
    variables = {
        name: model.new_int_var(0, 1 if name in binaries else most, name)
        for name in program.meanings
    }
    for row in program.rows:
        model.add(sum(factor * variables[name] for factor, name in row.terms) <= row.limit)
    model.maximize(sum(variables[name] for name in program.objective))

    class Progress(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            watch.report(found=self.objective_value)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if isinstance(problem, Market):
        solver.parameters.symmetry_level = 0
    for name, value in settings.items():
        setattr(solver.parameters, name, value)
    solver.best_bound_callback = lambda bound: watch.report(bound=bound)
    watch.start()
    solver.solve(model, Progress())
    watch.report(found=solver.objective_value, bound=solver.best_objective_bound)


def run_rc2(problem: Problem, watch: Stopwatch) -> None:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula = WCNF(from_string=export_instance(problem, "wcnf").text)

    class Progress(RC2):  # type: ignore[misc]
        def process_core(self) -> None:
            super().process_core()
            watch.report(bound=len(formula.soft) - self.cost)

    watch.start()
    with Progress(formula, adapt=True, exhaust=True, minz=True) as solver:
        solver.compute()
        watch.report(found=len(formula.soft) - solver.cost, bound=len(formula.soft) - solver.cost)


def run_ours(problem: Problem, watch: Stopwatch) -> None:
    from exact.rmfup.solve import solve_rmfup

    market = expect(problem, Market)
    scale, started = market_program(market).scale, time.monotonic()
    solution = solve_rmfup(market, time_limit=watch.limit)
    figures = {"found": int(solution.revenue * scale), "bound": int(solution.bound * scale)}
    print(json.dumps(figures | {"seconds": time.monotonic() - started}))


SOLVERS: dict[str, Callable[[Problem, Stopwatch], None]] = {
    "HiGHS": run_highs,
    "CP-SAT-cuts": partial(run_cp_sat, linearization_level=2),
    "CP-SAT-cores": partial(run_cp_sat, optimize_with_core=True),
    "RC2": run_rc2,
    "hardmarket": run_ours,
}
ON_MATCHINGS = ("HiGHS", "CP-SAT-cuts", "CP-SAT-cores", "RC2")
ON_MARKETS = ("HiGHS", "CP-SAT-cuts", "hardmarket")


def measure(solver: str, problem: Problem, optimum: int, limit: float) -> str:
    """A table cell: the time to a proof, or the best value and bound at the limit."""
    child = subprocess.run(
        [sys.executable, __file__, "--serve"],
        input=pickle.dumps((solver, problem, limit)),
        stdout=subprocess.PIPE,
        check=False,
    )
    if child.returncode not in (0, -signal.SIGPROF):
        raise SystemExit(f"{solver} ended with status {child.returncode}")
    last = json.loads((child.stdout.splitlines() or [b"{}"])[-1])
    found, bound = last.get("found"), last.get("bound")
    if (found is not None and found > optimum) or (bound is not None and bound < optimum):
        raise SystemExit(f"{solver} contradicts the optimum {optimum}: {last}")
    if found == bound == optimum:
        return f"{last['seconds']:.2f} s"
    return f"**fails**: {'none' if found is None else found} ≤ {'?' if bound is None else bound}"


def problem_named(name: str, market: bool) -> Problem:
    """A grade, or FAMILY,SIZE,SEED[,PARAMETER=N...]. An XOR system always gives its market."""
    from hardmarket import Planting, plant, read_suite
    from hardmarket.benchmarking.answers import planted_market

    if grades := [it for it in read_suite() + read_suite(problem="max-3lin") if it.name == name]:
        planting = grades[0].planting()
    else:
        try:
            family, size, seed, *rest = name.split(",")
            parameters = {key: int(number) for key, number in (it.split("=") for it in rest)}
            planting = plant(family, int(size), int(seed), **parameters)
        except ValueError as error:
            raise SystemExit(f"{name} is no grade, nor a family's instance: {error}") from None
    if isinstance(planting, Planting) and not market:
        return planting.instance
    return planted_market(planting)


def suite_names(problem: str) -> list[str]:
    from hardmarket import read_suite

    grades = read_suite(problem=problem)
    if problem == "matching":
        return [grade.name for grade in grades]
    return [f"{grade.family},{grade.size},{seed}" for grade in grades for seed in range(3)]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("instances", nargs="*", help="grades, or FAMILY,SIZE,SEED[,NAME=N...]")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each solver")
    parser.add_argument(
        "--solver", action="append", choices=SOLVERS, help="default: those that suit"
    )
    parser.add_argument("--problem", choices=("matching", "max-3lin"), default="matching")
    parser.add_argument("--market", action="store_true", help="a matching's market, in thirds")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.serve:
        solver, problem, limit = pickle.load(sys.stdin.buffer)
        SOLVERS[solver](problem, Stopwatch(limit))
        return
    names = options.instances or suite_names(options.problem)
    problems = {name: problem_named(name, options.market) for name in names}
    markets = {isinstance(problem, Market) for problem in problems.values()}
    if len(markets) > 1:
        parser.error("one table holds matchings or markets, not both")
    solvers = options.solver or (ON_MARKETS if True in markets else ON_MATCHINGS)
    print("| instance | optimum |", " | ".join(solvers), "|")
    print("|---" * (2 + len(solvers)) + "|")
    for name, problem in problems.items():
        scale = market_program(problem).scale if isinstance(problem, Market) else 1
        optimum = int((problem.optimum or 0) * scale)
        cells = [measure(solver, problem, optimum, options.limit) for solver in solvers]
        print(f"| {name} | {optimum} |", " | ".join(cells), "|")
        sys.stdout.flush()


if __name__ == "__main__":
    main()
