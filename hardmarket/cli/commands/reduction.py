"""`hardmarket reduce` and `hardmarket round`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from checkers.rounding import check_rounded
from hardmarket.cli.apps import CHECKING, FAILED, Apps, Json, Output, add_command, instance_argument
from hardmarket.cli.construction import Construction, studying
from hardmarket.cli.output import emit, show_solution
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import complain, say, table
from instances.documents import header, to_document
from instances.errors import InputError, quoted
from instances.files import Loaded, write_text
from instances.jsontext import Document
from instances.kinds.markets import Markets
from instances.matching import MatchingInstance
from instances.numbers import text
from reductions.paper.market import Gadget
from reductions.paper.rounding import round_feasible

if TYPE_CHECKING:
    from reductions.checks.reduction_study import ReductionStudy
    from reductions.problems.base.interface import Problem

_RELATION = ("bound", "offset", "slope")

InstanceFile = Annotated[str, instance_argument("An instance of the source problem")]


def reduce(
    *,
    file: InstanceFile,
    output: Output = None,
    as_json: Json = False,
    construction: Construction,
    reading: Reading,
) -> None:
    """Map an instance to its image, an instance of the target problem: by default, a market."""
    from hardmarket.benchmarking import optima

    suffix = Path(output or "").suffix.lower()
    with construction.settings() as settings:
        if not settings.checks_a_reduction:
            market = settings.gadget.market(reading.instance_of(file, MatchingInstance))
            Markets().to_text(market, suffix)  # refuses any ending but JSON's
            emit(to_document(market), output, as_json)
            return
        with studying(loaded := Loaded.of(file), settings, reading) as study:
            _warn(study)
            image, kind = study.image.instance, study.target.instance_kind
            document = study.target.to_json(image)
            stated = study.provenance(dict(document.get("provenance") or {}))
            optimum = optima.known_optimum(study.reduction.source, study.instance, loaded)
            if optimum is not None:
                optimum = optima.carried_optimum(study.reduction, study.instance, optimum)
    document |= {"provenance": stated} if stated else {}
    comments = []
    if optimum is not None:
        document |= optima.optimum_fields(study.target, optimum)
        comments = optima.optimum_comments(study.target, image, optimum)
    if output is not None and (content := kind.to_text(image, suffix, comments)):
        write_text(content, output)
        output = None
        if not as_json:
            figures = [f"{key} {it}" for key, it in stated.items() if key in _RELATION]
            if optimum is not None and not study.target.is_decision:
                figures.append(f"optimum {text(optimum)}")
            say(*figures)
            return
    emit(document, output, as_json)


def round_(
    *,
    file: InstanceFile,
    answer: Annotated[
        str,
        typer.Argument(metavar="SOLUTION", help="A solution of the image, as `solve` writes it."),
    ],
    output: Output = None,
    as_json: Json = False,
    construction: Construction,
    reading: Reading,
) -> None:
    """Take a solution of an instance's image back to a solution of the instance."""
    with construction.settings() as settings:
        if settings.checks_a_reduction:
            with studying(file, settings, reading) as study:
                document, show = _extracted(study, answer)
        else:
            instance = reading.instance_of(file, MatchingInstance)
            document, show = _rounded(instance, settings.gadget, answer)
    emit(document, output, as_json, show)


def _warn(study: "ReductionStudy") -> None:
    from reductions.reduction import proof_of

    if (proof := proof_of(study.declared)) is not None and not proof.ok:
        complain(f"warning: this gadget is false: {proof.violations[0]}")
    if not study.applies:
        complain("warning: the reduction claims nothing of this instance: applies leaves it out")


def _fail(message: str) -> NoReturn:
    complain(message)
    raise typer.Exit(FAILED)


def _feasible(target: "Problem[Any, Any]", image: Any, answer: str) -> Any:
    solution, report = target.adopted(image, target.read_solution(image, answer))
    if not report and report.violations[0].condition == "names":
        raise InputError(f"{answer}: {report.violations[0].message}")
    if not report:
        _fail(f"{answer}: only a feasible {target.noun} can be rounded: {report}")
    return solution


def _extracted(study: "ReductionStudy", answer: str) -> tuple[Document, Callable[[], None]]:
    if study.declared.extract is None:
        raise InputError(f"{quoted(study.declared.name)} has no way back: it needs an extract")
    _warn(study)
    target, image, source = study.target, study.image.instance, study.problem
    given = _feasible(target, image, answer)
    value = target.value(image, given)
    if study.declared.bound is not None and study.slack(value, study.bound) < 0:
        short = f"{target.worth(text(value))}, which does not reach the bound {text(study.bound)}"
        _fail(f"{answer}: the {target.noun} {short}, so it stands for no {source.noun}")
    (found,) = study.way_back.extracted([given])
    if found.value is None:
        _fail(found.fault)
    if study.declared.keeps_revenue and study.slack(value, study.stands_for(found.value)) > 0:
        _fail(f"the way back gives {text(found.value)}, less than the {target.measure} stands for")
    fields = source.solution_json(study.instance, found.solution)
    figures = {"revenue" if target.measure == "revenue" else "target_value": text(value)}

    def show() -> None:
        show_solution(fields)
        reached = ["yes"] if source.is_decision else ["value", found.value]
        say(*reached, *([] if target.is_decision else [f"from {target.measure}", value]))

    heading = header("solution") | {"problem": source.name}
    return heading | figures | {"value": text(found.value)} | fields, show


def _rounded(
    instance: MatchingInstance, numbers: Gadget, answer: str
) -> tuple[Document, Callable[[], None]]:
    from reductions.problems.matching import PROBLEM
    from reductions.problems.rmfup import PROBLEM as RMFUP

    market = numbers.market(instance)
    outcome = _feasible(RMFUP, market, answer)
    rounding = round_feasible(instance, outcome, numbers)
    report = (
        check_feasible(market, rounding.outcome)
        and check_rounded(numbers.sales(instance), outcome, rounding.outcome)
        and check_matching(instance, rounding.selected)
    )
    if not report:
        _fail(f"with gadget {numbers} the rounding breaks Lemma 1: {report}")
    trace, fields = rounding.trace, PROBLEM.solution_json(instance, rounding.selected)

    def show() -> None:
        table(("phase", "revenue"), trace)
        show_solution(fields)

    phases = [{"phase": name, "revenue": text(revenue)} for name, revenue in trace]
    figures = {"value": text(len(rounding.selected)), "trace": phases}
    return to_document(rounding.outcome) | fields | figures, show


def register(apps: Apps) -> None:
    add_command(
        apps.root,
        "reduce",
        reduce,
        "reduce graph.json --problem max-cut -o market.json",
        "reduce graph.json --problem max-cut --target qubo -o qubo.json",
        heading=CHECKING,
    )
    add_command(
        apps.root,
        "round",
        round_,
        "round graph.json outcome.json --problem max-cut",
        heading=CHECKING,
    )
