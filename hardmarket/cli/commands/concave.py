"""`hardmarket solve concave` and `hardmarket check concave`."""

from typing import TYPE_CHECKING, Annotated

import typer

from exact.errors import Undecided
from hardmarket.cli.apps import (
    MARKETS,
    Apps,
    Json,
    MarketFile,
    Output,
    TimeLimit,
    add_command,
    output_option,
)
from hardmarket.cli.commands.check import AnswerFile, conclude, parse_tolerance
from hardmarket.cli.destinations import require_solve_apart
from hardmarket.cli.output import emit, show_outcome
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import say, table
from instances.concave import ConcaveMarket
from instances.documents import outcome_from
from instances.files import blaming, expect, read_document, write
from instances.market import Market
from instances.numbers import decimal_text, text
from instances.outcome import Outcome

if TYPE_CHECKING:
    from exact.concave import ConcaveSolution

_READINGS = {
    "ratio": "r = max v'(0)/v'(1)",
    "one_plus_ln": "1 + ln r",
    "ln": "ln(1 + r)",
    "log2": "log2(1 + r)",
    "least": "least with v(x) <= rho x v'(x)",
}


def solve(
    *,
    file: MarketFile,
    method: Annotated[str, typer.Option(metavar="M", help="auto, clarabel or interior.")] = "auto",
    time_limit: TimeLimit = None,
    certificate: Annotated[
        str | None, output_option(help="Write a proof for `check concave` here.")
    ] = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """The Eisenberg–Gale outcome, RMVUP and rho of a market with concave values."""
    from exact.concave import solve_concave

    require_solve_apart(file, output, certificate)
    market = _market(file, reading)
    try:
        solution = solve_concave(market, time_limit, method=method)
    except Undecided as error:
        if as_json:
            write({"status": "undecided", "reason": str(error)}, "-")
        raise
    document = solution.document()
    emit(document, output, as_json, lambda: _show(solution))
    if certificate is not None:
        write(document, certificate)


def _show(solution: "ConcaveSolution") -> None:
    readings = vars(solution.rho).items()
    table(("rho", "value"), ((_READINGS[name], it or "not-applicable") for name, it in readings))
    show_outcome(solution.outcome, lambda number: decimal_text(number, 9))
    say(f"optimal to a checked residual of {decimal_text(solution.residual, 3)}")
    say("revenue", decimal_text(solution.revenue, 9))
    say("revenue of every exact solution:", solution.revenue_bounds)
    say("liquid welfare of every exact solution:", solution.liquid_welfare_bounds)
    say("RMVUP:", solution.rmvup.bounds)


def check(
    *,
    instance: MarketFile,
    answer: AnswerFile,
    tolerance: Annotated[
        str, typer.Option(metavar="T", help="The largest relative miss that is accepted.")
    ] = "1e-9",
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Does this solve the Eisenberg–Gale program, and are the bounds that it states proved?"""
    from checkers.concave_answer import check_concave_answer
    from checkers.concave_bounds import equilibrium_bounds

    allowance = parse_tolerance(tolerance)
    market, document = _market(instance, reading), read_document(answer)
    with blaming(answer):
        report = check_concave_answer(market, document, allowance)
    if not report:
        conclude(report, "", as_json)
    outcome = expect(outcome_from(document), Outcome)
    bounds = equilibrium_bounds(market, outcome).revenue
    also = ", and RMVUP" if "rmvup" in document else ""
    finding = (
        f"an Eisenberg-Gale outcome{also}, to a tolerance of {decimal_text(allowance)}, with "
        f"revenue {decimal_text(outcome.revenue, 9)}; every exact solution earns {bounds}"
    )
    conclude(report, finding, as_json, revenue_bounds=[text(bounds.low), text(bounds.high)])


def _market(path: str, reading: Reading) -> ConcaveMarket:
    instance = reading.instance(path)
    if isinstance(instance, ConcaveMarket):
        return instance
    with blaming(path):
        return ConcaveMarket.of(expect(instance, Market))


def register(apps: Apps) -> None:
    add_command(
        apps.solve, "concave", solve, "solve concave concave.json -o answer.json", heading=MARKETS
    )
    add_command(apps.check, "concave", check, "check concave concave.json answer.json")
