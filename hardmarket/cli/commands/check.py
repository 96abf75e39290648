"""`hardmarket check`."""

import re
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any

import typer

from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.matching import check_matching
from checkers.report import Audit, Report
from hardmarket.cli.apps import FAILED, Apps, Json, MarketFile, add_command, instance_argument
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import MAX_ROWS, say
from instances.documents import header, member
from instances.errors import InputError, within
from instances.files import blaming, expect, read_document, read_outcome
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import amount, pretty, rational, text
from instances.outcome import Outcome
from reductions.problems import source_problem

if TYPE_CHECKING:
    from reductions.problems.base.interface import Problem

_PROVED = {
    "matching": "the maximum matching has size {size}",
    "rmfup": "the best revenue with one price for each good is {revenue}",
    "rmfup-bound": "the outcome earns {revenue}, and no outcome with one price for each good earns "
    "more than {bound}",
    "rmvup": "the best revenue with variable prices is {revenue}",
    "online": "at least half of the offline optimum is earned by the online revenue of {revenue}",
}

InstanceFile = Annotated[str, instance_argument("A market, or an instance of another problem")]
AnswerFile = Annotated[
    str,
    typer.Argument(metavar="ANSWER", help="Such as `solve --json` prints; - is standard input."),
]
Tolerance = Annotated[
    str,
    typer.Option(metavar="T", help="For floats: let a condition be missed by this much."),
]


def feasible(
    *,
    instance: InstanceFile,
    answer: AnswerFile,
    problem: Annotated[
        str, typer.Option(metavar="NAME", help="The source problem, for an assignment.")
    ] = "matching",
    tolerance: Tolerance = "0",
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Is this a feasible outcome of the market, or a solution of the instance?"""
    if problem != "matching":
        source = source_problem(problem)
        given, document = source.read(instance, **reading.options()), read_document(answer)
        with blaming(answer):
            conclude(*_judged(source, given, document), as_json)
        return
    allowance, subject = parse_tolerance(tolerance), reading.instance(instance)
    if isinstance(subject, MatchingInstance):
        document = read_document(answer)
        with blaming(answer):
            report = check_matching(
                subject, member(document, "selected", list), document.get("size")
            )
        conclude(report, "a matching", as_json)
        return
    with blaming(instance):
        market = expect(subject, Market)
    outcome = read_outcome(answer)
    with blaming(answer):
        report = check_feasible(market, outcome, allowance)
    conclude(report, f"feasible, with revenue {pretty(outcome.revenue)}", as_json)


def _judged(source: "Problem[Any, Any]", instance: Any, answer: Document) -> tuple[Report, str]:
    assignment, report = source.adopted(instance, source.solution_from(instance, answer))
    if not report:
        return report, ""
    value, audit = source.value(instance, assignment), Audit()
    wording = "the stated value is {left}, but it is {right}"
    audit.require("value", rational(answer.get("value", value)), "==", value, wording)
    return audit.report(), f"a solution, with value {pretty(value)}"


def fppe(
    *,
    instance: MarketFile,
    answer: AnswerFile,
    tolerance: Tolerance = "0",
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Is this a first-price pacing equilibrium of the market?"""
    allowance = parse_tolerance(tolerance)
    market, outcome = reading.instance_of(instance, Market), read_outcome(answer)
    with blaming(answer):
        report = check_fppe(market, expect(outcome, Outcome), allowance)
    conclude(report, f"an FPPE, with revenue {pretty(outcome.revenue)}", as_json)


def certificate(
    *,
    instance: InstanceFile,
    answer: Annotated[
        str, typer.Argument(metavar="CERTIFICATE", help="From `solve --certificate` or `generate`.")
    ],
    tolerance: Annotated[str, typer.Option(hidden=True)] = "0",
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Does this certificate prove what it claims about the instance?"""
    from checkers.certificate import check_certificate

    if parse_tolerance(tolerance):
        raise InputError("--tolerance: a certificate is checked exactly")
    subject, document = reading.instance(instance), read_document(answer)
    with blaming(answer):
        report = check_certificate(subject, document)
    conclude(report, _proved(document) if report else "", as_json)


def _proved(document: Document) -> str:
    """What an accepted certificate shows, in words."""
    wording = _PROVED[document["problem"]]
    return re.sub(r"\{(\w+)\}", lambda field: pretty(rational(document[field[1]])), wording)


def parse_tolerance(tolerance: str) -> Fraction:
    """The value of --tolerance."""
    with within("--tolerance"):
        return amount(tolerance)


def conclude(report: Report, finding: str, as_json: bool, **fields: object) -> None:
    """Print a checker's report, with `finding` as what it means if it is ok; fail if it is not.

    `fields` are added to the JSON.
    """

    def show() -> None:
        say(f"ok: {finding}" if report else f"FAILED: {len(report.violations)} violation(s)")
        for violation in report.violations[:MAX_ROWS]:
            say(" ", violation)
        if report.residual:
            say("worst residual:", report.residual)

    violations = [
        vars(it)
        | {side: text(n) for side in ("left", "right") if (n := getattr(it, side)) is not None}
        for it in report.violations
    ]
    document = {"ok": report.ok, "residual": text(report.residual), "violations": violations}
    emit(header("check") | document | fields, None, as_json, show)
    if not report:
        raise typer.Exit(FAILED)


def register(apps: Apps) -> None:
    add_command(apps.check, "feasible", feasible, "check feasible market.json outcome.json")
    add_command(apps.check, "fppe", fppe, "check fppe market.json fppe.json")
    add_command(apps.check, "certificate", certificate, "check certificate market.json proof.json")
