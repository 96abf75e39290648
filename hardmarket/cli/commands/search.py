"""`hardmarket search`."""

import shlex
from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import (
    BAD_INPUT,
    CHECKING,
    FAILED,
    UNDECIDED,
    Apps,
    Json,
    Seed,
    TimeLimit,
    add_command,
    output_option,
)
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import complain, say, table
from instances.documents import to_document
from instances.errors import InputError
from instances.files import write
from instances.market import Market
from instances.numbers import pretty
from instances.online import OnlineMarket

if TYPE_CHECKING:
    from hardmarket.experiments.worst_case.climb import Find


def search(
    *,
    ratio: Annotated[
        str,
        typer.Argument(
            metavar="RATIO",
            help="fppe/rmfup, fppe/rmvup, rmfup/rmvup, approximate/rmfup, "
            "rounding/relaxation or online; "
            "with --algorithm, algorithm/rmfup (the default), algorithm/rmvup or online.",
            show_default=False,
        ),
    ] = "algorithm/rmfup",
    algorithm: Annotated[
        str | None,
        typer.Option(metavar="FILE.py:NAME", help="Run this file, and try its function NAME."),
    ] = None,
    seed: Seed = 0,
    steps: Annotated[int, typer.Option(metavar="N", help="How many markets to try.")] = 6000,
    buyers: Annotated[int, typer.Option(metavar="N", help="The most buyers.")] = 4,
    goods: Annotated[int, typer.Option(metavar="N", help="The most goods.")] = 3,
    rounds: Annotated[int, typer.Option(metavar="N", help="The most rounds, if online.")] = 3,
    bound: Annotated[
        str | None,
        typer.Option(
            metavar="NUMBER", help="Exit with 1 below this; by default, the proved ratio."
        ),
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="INSTANCE", help="Start from this market; with --steps 0, only evaluate it."
        ),
    ] = None,
    time_limit: TimeLimit = None,
    output: Annotated[
        str | None,
        output_option("--output", "-o", help="Save the market here, not in finds/."),
    ] = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Hunt for the small market on which a revenue ratio is lowest."""
    from hardmarket.experiments.worst_case import climb
    from hardmarket.experiments.worst_case.ratios import Ratio
    from hardmarket.runs.counterexamples import save_in
    from reductions.usercode.containment import contained_algorithm

    if algorithm is None and ratio == "algorithm/rmfup":
        raise InputError("give a RATIO such as fppe/rmfup, or --algorithm FILE.py:NAME")
    own = (
        nullcontext((None, None))
        if algorithm is None
        else contained_algorithm(algorithm, time_limit)
    )
    with own as (function, source):
        objective = Ratio(ratio.lower(), function)
        require_apart({"the find": output, "--json": "-" if as_json else None})
        require_apart({"the find": output, "the algorithm": source and source.rpartition(":")[0]})
        first: Market | OnlineMarket | None = None
        if start is not None and objective.name == "online":
            first = reading.instance_of(start, OnlineMarket)
        elif start is not None:
            first = reading.instance_of(start, Market)
        find = climb.search(
            ratio,
            function,
            seed=seed,
            steps=steps,
            buyers=buyers,
            goods=goods,
            rounds=rounds,
            bound=bound,
            start=first,
            time_limit=time_limit,
        )
    market, path = to_document(find.market), output or (None if steps else start)
    try:
        if output is not None:
            write(market, output)
    except InputError as error:  # the find matters more than its name
        complain(error)
        path = None
    misplaced = output is not None and path is None
    try:
        path = path or str(save_in("finds", objective.name.replace("/", "-"), market))
    except InputError as error:
        complain(f"the find was not saved: {error}")
    given = {"--algorithm": source, "--bound": bound, "--start": path, "--steps": "0"}
    words = [word for flag, it in given.items() if it is not None for word in (flag, it)]
    replay = path and shlex.join(["hardmarket", "search", objective.name, *words])
    if output != "-":
        document = find.document() | {"file": path, "replay": replay}
        emit(document, None, as_json, lambda: _show(find, objective.sides, replay))
    if not find.ok or not find.complete:
        raise typer.Exit(UNDECIDED if find.ok or find.overran else FAILED)
    if misplaced or path is None:
        raise typer.Exit(BAD_INPUT)


def _show(find: "Find", sides: tuple[str, str], replay: str | None) -> None:
    if find.fault is not None:
        say(f"On this market, {find.fault}")
    elif find.ratio is None:
        say("Nothing can be earned in this market, so it has no ratio.")
    else:
        say(f"{sides[0]} / {sides[1]} =", find.ratio)
        say(f"{sides[0]} earns", find.revenue, f"and {sides[1]} is", find.benchmark)
    online = find.market if isinstance(find.market, OnlineMarket) else None
    market = find.market.market if isinstance(find.market, OnlineMarket) else find.market
    table(
        ("buyer", "budget", *market.goods, *([f"active, of {online.rounds}"] if online else [])),
        (
            (
                buyer.name,
                buyer.budget,
                *(buyer.values.get(good, 0) for good in market.goods),
                *(["{} to {}".format(*online.active[buyer.name])] if online else []),
            )
            for buyer in market.buyers
        ),
    )
    if find.steps > 1:
        stop = "" if find.complete else ", until the time limit"
        say(f"Tried {find.steps:,} markets{stop}; climbs: {find.starts}. Others may be worse.")
    if find.bound is not None and find.ratio is not None:
        say(f"The ratio is {'not below' if find.ok else 'BELOW'} the bound {pretty(find.bound)}.")
    if replay:
        say("replay:", replay)


def register(apps: Apps) -> None:
    add_command(
        apps.root,
        "search",
        search,
        "search fppe/rmvup --steps 100",
        "search --algorithm rule.py:prices --steps 100 -o worst.json",
        heading=CHECKING,
    )
