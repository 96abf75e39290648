"""`hardmarket solve fppe`, `rmvup` and `online`: the problems that take polynomial time."""

from typing import Annotated

import typer

from hardmarket.cli.apps import (
    MARKETS,
    Apps,
    Certificate,
    Json,
    MarketFile,
    Output,
    TimeLimit,
    add_command,
)
from hardmarket.cli.destinations import require_solve_apart
from hardmarket.cli.output import emit, show_outcome
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import say, table
from instances.documents import header, to_document
from instances.errors import InputError
from instances.files import write
from instances.market import Market
from instances.online import OnlineMarket
from instances.outcome import Outcome

FppeMethod = Annotated[
    str, typer.Option(metavar="M", help="auto, interior or pivoting; all give the same answer.")
]


def rmvup(
    *,
    file: MarketFile,
    method: Annotated[str, typer.Option(metavar="M", help="auto, highs or simplex.")] = "auto",
    time_limit: TimeLimit = None,
    certificate: Certificate = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """The best revenue with a price for each buyer, which is also the best liquid welfare."""
    from exact.rmvup import solve_rmvup

    require_solve_apart(file, output, certificate)
    solution = solve_rmvup(reading.instance_of(file, Market), time_limit, method=method)

    def show() -> None:
        show_outcome(solution.outcome)
        say("optimal (by a checked certificate)")
        say("revenue", solution.revenue)

    emit(solution.document(), output, as_json, show)
    if certificate is not None:
        write(solution.certificate, certificate)


def fppe(
    *,
    file: MarketFile,
    method: FppeMethod = "auto",
    time_limit: TimeLimit = None,
    certificate: Annotated[str | None, typer.Option(metavar="FILE", hidden=True)] = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """The first-price pacing equilibrium, in exact rationals."""
    from exact.fppe import solve_fppe
    from exact.scheduler import Proof, Status

    if certificate is not None:
        raise InputError(
            "--certificate: an equilibrium is its own proof; save it with -o, for `check fppe`"
        )
    require_solve_apart(file, output, certificate)
    outcome = solve_fppe(reading.instance_of(file, Market), time_limit, method=method)

    def show() -> None:
        show_outcome(outcome)
        say("an exact equilibrium (checked with no tolerance)")
        say("revenue", outcome.revenue)

    grounds = {"status": Status.OPTIMAL, "proof": Proof.CERTIFICATE}
    emit(header("outcome") | grounds | to_document(outcome), output, as_json, show)


def online(
    *,
    file: MarketFile,
    method: FppeMethod = "auto",
    intermediate: Annotated[
        bool, typer.Option("--intermediate", help="Add the intermediate solution of Definition 3.")
    ] = False,
    time_limit: TimeLimit = None,
    certificate: Certificate = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Online FPPE (Algorithm 1) round by round, against the offline optimum."""
    from exact.deadlines import deadline_after, seconds_left
    from exact.online import intermediate_solution, solve_online

    require_solve_apart(file, output, certificate)
    market = reading.instance_of(file, OnlineMarket)
    deadline = deadline_after(time_limit)
    solution = solve_online(market, time_limit, method=method)
    document, run = solution.document(), solution.run
    revenues = {"revenue": run.rounds}
    if intermediate:
        seconds = seconds_left(deadline, "the intermediate solution")
        revenues["intermediate"] = intermediate_solution(market, solution, seconds)
        document["intermediate"] = [to_document(it) for it in revenues["intermediate"]]

    def show() -> None:
        rows = enumerate(zip(*revenues.values(), strict=True), 1)
        table(("round", *revenues), ((t, *(it.revenue for it in row)) for t, row in rows))
        priced = ((t, it) for t, it in enumerate(run.rounds, 1) if isinstance(it, Outcome))
        prices = ((t, *price) for t, it in priced for price in it.prices.items())
        table(("round", "good", "price"), prices)
        budgets = ((t, *left) for t, it in enumerate(run.remaining, 1) for left in it.items())
        table(("round", "buyer", "budget left"), budgets)
        say("revenue", solution.revenue)
        say("offline revenue", solution.offline_revenue)
        say("ratio", "undefined" if solution.ratio is None else solution.ratio)
        say("certificate of 1/2: offline revenue <=", solution.bound, "<= 2 x revenue")

    emit(document, output, as_json, show)
    if certificate is not None:
        write(solution.certificate, certificate)


def register(apps: Apps) -> None:
    add_command(apps.solve, "rmvup", rmvup, "solve rmvup market.json", heading=MARKETS)
    add_command(apps.solve, "fppe", fppe, "solve fppe market.json -o fppe.json", heading=MARKETS)
    add_command(apps.solve, "online", online, "solve online online.json", heading=MARKETS)
