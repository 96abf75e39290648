"""`hardmarket solve max-cut`, and the same for each source problem with no command of its own."""

from collections.abc import Callable
from typing import Annotated

import typer

from hardmarket.cli.apps import UNDECIDED, Apps, Json, Output, TimeLimit, add_command
from hardmarket.cli.destinations import require_solve_apart
from hardmarket.cli.output import emit, show_solution
from hardmarket.cli.reading import Reading
from hardmarket.problems import problem_names, source_problem
from hardmarket.reports.console import say
from instances.documents import header
from instances.errors import InputError
from instances.numbers import text

_GROUNDS = {"enumeration": "by exact exhaustive search", "solver": "on a solver's word"}


def _command(name: str) -> Callable[..., None]:
    def solve(
        *,
        file: Annotated[
            str, typer.Argument(metavar="FILE", help="An instance; - is standard input.")
        ],
        method: Annotated[
            str, typer.Option(metavar="M", help="auto, enumeration or maxsat.")
        ] = "auto",
        time_limit: TimeLimit = None,
        output: Output = None,
        as_json: Json = False,
        reading: Reading,
    ) -> None:
        from exact.worker import deadline_after, time_left
        from hardmarket.problems.base.boolean import BooleanProblem

        require_solve_apart(file, output, None)
        deadline, problem = deadline_after(time_limit), source_problem(name)
        instance = problem.read(file, **reading.options())
        if isinstance(problem, BooleanProblem):
            found = problem.solve(instance, time_left(deadline), method)
        elif method == "auto":
            found = problem.solve(instance, time_left(deadline))
        else:
            raise InputError(f"--method: {name} has only one")
        fields = problem.solution_json(instance, found.answer)

        def show() -> None:
            show_solution(fields)
            say(f"{found.status} ({_GROUNDS.get(found.proof or '', 'stopped early')})")
            say("value", found.value, *([] if found.bound is None else ["with bound", found.bound]))

        grounds = {"problem": name, "status": found.status, "proof": found.proof}
        bound = None if found.bound is None else text(found.bound)
        figures = {"value": text(found.value), "bound": bound}
        emit(header("solution") | grounds | figures | fields, output, as_json, show)
        if found.proof is None:
            raise typer.Exit(UNDECIDED)

    solve.__doc__ = f"An optimal solution of an instance of {name}."
    return solve


def register(apps: Apps) -> None:
    taken = {command.name for command in apps.solve.registered_commands}
    for name in problem_names():
        if name not in taken:
            add_command(apps.solve, name, _command(name))
