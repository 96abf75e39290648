"""`hardmarket reduce` and `hardmarket round`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import typer

from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from checkers.rounding import check_rounded
from hardmarket.cli.apps import FAILED, Apps, Json, Output, add_command
from hardmarket.cli.construction import Construction, studying
from hardmarket.cli.output import emit, show_solution
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import complain, say, table
from instances.documents import header, to_document
from instances.files import blaming, expect, read_outcome
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import text
from instances.outcome import Outcome
from reductions.paper_market import Gadget
from reductions.rounding import round_feasible

if TYPE_CHECKING:
    from hardmarket.reduction_checks.reduction_study import ReductionStudy

InstanceFile = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="Of the source problem; - is standard input.")
]


def reduce(
    *,
    file: InstanceFile,
    output: Output = None,
    as_json: Json = False,
    construction: Construction,
    reading: Reading,
) -> None:
    """Map an instance of a source problem to its market."""
    with construction.settings() as settings:
        if settings.checks_a_reduction:
            with studying(file, settings, reading) as study:
                market = study.market
                _warn_if_false(study)
        else:
            market = settings.gadget.market(reading.instance_of(file, MatchingInstance))
    emit(to_document(market), output, as_json)


def round_(
    *,
    file: InstanceFile,
    answer: Annotated[
        str, typer.Argument(metavar="OUTCOME", help="A feasible outcome of the instance's market.")
    ],
    output: Output = None,
    as_json: Json = False,
    construction: Construction,
    reading: Reading,
) -> None:
    """Take an outcome of an instance's market back to a solution of the instance."""
    with construction.settings() as settings:
        if settings.checks_a_reduction:
            with studying(file, settings, reading) as study:
                document, show = _extracted(study, answer)
        else:
            instance = reading.instance_of(file, MatchingInstance)
            document, show = _rounded(instance, settings.gadget, answer)
    emit(document, output, as_json, show)


def _warn_if_false(study: "ReductionStudy") -> None:
    from hardmarket.problems.base.compiled import proof_of

    if (proof := proof_of(study.reduction)) is not None and not proof.ok:
        complain(f"warning: this gadget is false: {proof.violations[0]}")


def _feasible(market: Market, answer: str) -> Outcome:
    given = read_outcome(answer)
    with blaming(answer):
        outcome = expect(given, Outcome)
        report = check_feasible(market, outcome)
    if not report:
        complain(f"{answer}: only a feasible outcome can be rounded: {report}")
        raise typer.Exit(FAILED)
    return outcome


def _extracted(study: "ReductionStudy", answer: str) -> tuple[Document, Callable[[], None]]:
    outcome = _feasible(study.market, answer)
    _warn_if_false(study)
    found = study.extract(outcome)
    if found.value is None:
        complain(found.fault)
        raise typer.Exit(FAILED)
    if study.reduction.keeps_revenue and study.stands_for(found.value) < outcome.revenue:
        complain(f"the way back gives {text(found.value)}, less than the revenue stands for")
        raise typer.Exit(FAILED)
    fields = study.problem.solution_json(study.instance, found.solution)
    figures = {"revenue": text(outcome.revenue), "value": text(found.value)}

    def show() -> None:
        show_solution(fields)
        say("value", found.value, "from revenue", outcome.revenue)

    return header("solution") | {"problem": study.problem.name} | figures | fields, show


def _rounded(
    instance: MatchingInstance, numbers: Gadget, answer: str
) -> tuple[Document, Callable[[], None]]:
    from hardmarket.problems.matching import PROBLEM

    market = numbers.market(instance)
    outcome = _feasible(market, answer)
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

    phases = [{"phase": name, "revenue": text(revenue)} for name, revenue in trace]
    document = to_document(rounding.outcome) | PROBLEM.solution_json(instance, rounding.selected)
    return document | {"value": text(len(rounding.selected)), "trace": phases}, show


def register(apps: Apps) -> None:
    add_command(apps.root, "reduce", reduce)
    add_command(apps.root, "round", round_)
