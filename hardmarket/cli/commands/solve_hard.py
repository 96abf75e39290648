"""`hardmarket solve matching`, `solve rmfup` and `approximate`: the two NP-hard problems."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated

import typer

from exact.deadlines import deadline_after, time_left
from hardmarket.cli.apps import (
    MARKETS,
    PROBLEMS,
    SOLVING,
    UNDECIDED,
    Apps,
    Certificate,
    Json,
    MarketFile,
    MatchingFile,
    Output,
    TimeLimit,
    add_command,
    output_option,
)
from hardmarket.cli.destinations import require_solve_apart
from hardmarket.cli.live import solve_live
from hardmarket.cli.output import GROUNDS, emit, show_outcome
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import complain, say
from instances.files import write
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance


def matching(
    *,
    file: MatchingFile,
    method: Annotated[str, typer.Option(metavar="M", help="auto, branch, maxsat or sat.")] = "auto",
    time_limit: TimeLimit = None,
    certificate: Certificate = None,
    drat: Annotated[
        str | None,
        output_option(
            metavar="STEM",
            help="Write the refutation as STEM.cnf and STEM.drat (STEM.1.cnf, ... by component).",
        ),
    ] = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """A maximum matching of a 3D matching instance."""
    from exact.matching.certificate import write_refutations
    from exact.matching.solve import MatchingSolution, solve_matching

    require_solve_apart(file, output, certificate)
    deadline = deadline_after(time_limit)
    instance = reading.instance_of(file, MatchingInstance)
    certify = (certificate, drat) != (None, None)

    def finish(solution: MatchingSolution) -> None:
        def show() -> None:
            say("selected:", *solution.selected)
            say(f"{solution.status} ({GROUNDS[solution.proof]})")
            say(f"size {solution.size}, bound {solution.bound}")

        with (
            _then_writing(solution.certificate, drat, partial(write_refutations, instance)),
            _then_writing(solution.certificate, certificate),
        ):
            emit(solution.document(), output, as_json, show)

    solve = partial(solve_matching, instance, method, time_left(deadline), certify)
    if solve_live(solve, finish).proof is None:
        raise typer.Exit(UNDECIDED)


def rmfup(
    *,
    file: MarketFile,
    method: Annotated[
        str, typer.Option(metavar="M", help="auto, enumeration, maxsat, mip or branch.")
    ] = "auto",
    time_limit: TimeLimit = None,
    certificate: Certificate = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """The best revenue with one price for each good."""
    from exact.rmfup.solve import RmfupSolution, solve_rmfup

    require_solve_apart(file, output, certificate)
    deadline = deadline_after(time_limit)
    market = reading.instance_of(file, Market)

    def finish(solution: RmfupSolution) -> None:
        def show() -> None:
            show_outcome(solution.outcome)
            say(f"{solution.status} ({GROUNDS[solution.proof]})")
            say("revenue", solution.revenue, "with bound", solution.bound)

        with _then_writing(solution.certificate, certificate):
            emit(solution.document(), output, as_json, show)

    solve = partial(solve_rmfup, market, method, time_left(deadline), certificate is not None)
    if solve_live(solve, finish).proof is None:
        raise typer.Exit(UNDECIDED)


def approximate(
    *,
    file: MarketFile,
    certificate: Certificate = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Prices with at least 0.655 of the best revenue, in polynomial time."""
    from exact.rmfup.approximate import approximate_rmfup

    require_solve_apart(file, output, certificate)
    found = approximate_rmfup(reading.instance_of(file, Market))

    def show() -> None:
        show_outcome(found.outcome)
        say("revenue", found.revenue, "with checked bound", found.bound)
        say("ratio", found.ratio)

    with _then_writing(found.certificate, certificate):
        emit(found.document(), output, as_json, show)


@contextmanager
def _then_writing(
    certificate: Document | None, path: str | None, save: Callable[[Document, str], None] = write
) -> Iterator[None]:
    """A proof is saved even if the answer meets a closed pipe, or another file is unwritable."""
    try:
        yield
    finally:
        if path is not None and certificate is not None:
            save(certificate, path)
        elif path is not None:
            complain(f"{path} was not written: optimality was not proved in time")


def register(apps: Apps) -> None:
    add_command(
        apps.solve,
        "rmfup",
        rmfup,
        "solve rmfup market.json --time-limit 60 -o outcome.json",
        "solve rmfup market.json --certificate proof.json",
        heading=MARKETS,
    )
    add_command(
        apps.solve,
        "matching",
        matching,
        "solve matching triplets.json --certificate proof.json",
        heading=PROBLEMS,
    )
    add_command(
        apps.root,
        "approximate",
        approximate,
        "approximate market.json -o outcome.json",
        heading=SOLVING,
    )
