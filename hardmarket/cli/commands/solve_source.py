"""`hardmarket solve max-cut`, and the same for each source problem with no command of its own."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hardmarket.cli.apps import (
    PROBLEMS,
    UNDECIDED,
    Apps,
    Json,
    Output,
    TimeLimit,
    add_command,
    instance_argument,
)
from hardmarket.cli.destinations import require_solve_apart
from hardmarket.cli.live import solve_live
from hardmarket.cli.output import GROUNDS, emit, show_solution
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import say
from instances.documents import header
from instances.errors import InputError
from instances.numbers import text
from reductions.problems import problem_names, source_problem

if TYPE_CHECKING:
    from reductions.problems.base.interface import Problem
    from reductions.problems.base.solution import Solution


def _command(name: str) -> Callable[..., None]:
    def solve(
        *,
        file: Annotated[str, instance_argument("An instance of this problem")],
        method: Annotated[
            str,
            typer.Option(
                metavar="M",
                help="auto. For max-cut, max-3lin, independent-set, vertex-cover and clique, "
                "also enumeration or maxsat.",
            ),
        ] = "auto",
        time_limit: TimeLimit = None,
        output: Output = None,
        as_json: Json = False,
        reading: Reading,
    ) -> None:
        from exact.deadlines import deadline_after, time_left

        require_solve_apart(file, output, None)
        deadline, problem = deadline_after(time_limit), source_problem(name)
        solve: Callable[..., Solution[Any]] = problem.solve
        instance = problem.read(file, **reading.options())
        finish = partial(_finish, problem, instance, output, as_json)
        if method != "auto" and not problem.has_methods:
            raise InputError(f"--method: {name} has only one")
        if "progress" in inspect.signature(solve).parameters:
            found = solve_live(partial(solve, instance, time_left(deadline), method), finish)
        else:  # a problem with no model has only brute force
            finish(found := solve(instance, time_left(deadline)))
        if found.proof is None:
            raise typer.Exit(UNDECIDED)

    solve.__doc__ = f"Solve an instance of {name}."
    return solve


def _finish(
    problem: "Problem[Any, Any]",
    instance: Any,
    output: str | None,
    as_json: bool,
    found: "Solution[Any]",
) -> None:
    fields = problem.solution_json(instance, found.answer) if found.exists else {"assignment": None}
    valued = found.finding is None

    def show() -> None:
        if found.exists:
            show_solution(fields)
        say(f"{found.status} ({GROUNDS[found.proof] if found.finding != 'yes' else 'checked'})")
        if valued:
            say("value", found.value, *([] if found.bound is None else ["with bound", found.bound]))
            if "cost" in fields:
                say("cost", fields["cost"])

    grounds = {"problem": problem.name, "status": found.status, "proof": found.proof}
    figures = {
        "value": text(found.value) if valued or problem.is_decision else None,
        "bound": text(found.bound) if valued and found.bound is not None else None,
    }
    emit(header("solution") | grounds | figures | fields, output, as_json, show)


def register(apps: Apps) -> None:
    taken = {command.name for command in apps.solve.registered_commands}
    for name in problem_names():
        if name not in taken:
            example = f"solve {name} instance.json -o solution.json"
            add_command(apps.solve, name, _command(name), example, heading=PROBLEMS)
