"""`hardmarket reduce` and `hardmarket round`."""

from typing import Annotated

import typer

from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from checkers.rounding import check_rounded
from hardmarket.cli.apps import FAILED, Apps, Json, MatchingFile, Output, add_command
from hardmarket.cli.gadget_option import GadgetOption, parse_gadget
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import complain, say, table
from instances.documents import to_document
from instances.files import blaming, expect, read_outcome
from instances.matching import MatchingInstance
from instances.numbers import text
from instances.outcome import Outcome
from reductions.rounding import round_feasible


def reduce(
    *,
    matching: MatchingFile,
    gadget: GadgetOption = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Map a matching instance to its market."""
    market = parse_gadget(gadget).market(reading.instance_of(matching, MatchingInstance))
    emit(to_document(market), output, as_json)


def round_(
    *,
    matching: MatchingFile,
    answer: Annotated[
        str, typer.Argument(metavar="OUTCOME", help="A feasible outcome of the instance's market.")
    ],
    gadget: GadgetOption = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Round an outcome in four phases, and extract its matching."""
    numbers = parse_gadget(gadget)
    instance, given = reading.instance_of(matching, MatchingInstance), read_outcome(answer)
    market = numbers.market(instance)
    with blaming(answer):
        outcome = expect(given, Outcome)
        report = check_feasible(market, outcome)
    if not report:
        complain(f"{answer}: only a feasible outcome can be rounded: {report}")
        raise typer.Exit(FAILED)
    rounding = round_feasible(instance, outcome, numbers)
    report = (
        check_feasible(market, rounding.outcome)
        and check_rounded(numbers.sales(instance), outcome, rounding.outcome)
        and check_matching(instance, rounding.selected)
    )
    if not report:
        complain(f"with gadget {numbers} the rounding breaks Lemma 1: {report}")
        raise typer.Exit(FAILED)
    trace = rounding.trace

    def show() -> None:
        table(("phase", "revenue"), trace)
        say(f"selected ({len(rounding.selected)}):", *rounding.selected)

    document = to_document(rounding.outcome) | {
        "size": len(rounding.selected),
        "selected": list(rounding.selected),
        "trace": [{"phase": name, "revenue": text(revenue)} for name, revenue in trace],
    }
    emit(document, output, as_json, show)


def register(apps: Apps) -> None:
    add_command(apps.root, "reduce", reduce)
    add_command(apps.root, "round", round_)
