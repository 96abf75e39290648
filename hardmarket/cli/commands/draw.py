"""`hardmarket draw`."""

from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import Apps, Json, Seed, add_command
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.gadget_option import GadgetOption, ReductionOption, parse_gadget
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from instances.documents import Instance, header, member, outcome_from
from instances.errors import InputError
from instances.files import blaming, expect, read_document
from instances.matching import MatchingInstance
from instances.outcome import Outcome, VariableOutcome

if TYPE_CHECKING:
    from hardmarket.verification.settings import Settings


def draw(
    *,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A matching instance or a market.")],
    answer: Annotated[
        str | None,
        typer.Argument(metavar="[OUTCOME]", help="An outcome, or a counterexample that has one."),
    ] = None,
    market: Annotated[
        bool, typer.Option("--market", help="Draw a matching instance's market.")
    ] = False,
    rounding: Annotated[
        bool, typer.Option("--rounding", help="Draw the rounding of OUTCOME, or of a random one.")
    ] = False,
    seed: Seed = 0,
    gadget: GadgetOption = None,
    reduction: ReductionOption = None,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="An .svg or a .png; - prints SVG.")
    ] = "-",
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Draw an instance, a market with an outcome, or the rounding phase by phase."""
    from hardmarket.drawing import views
    from hardmarket.reduction_checks.usercode import load_reduction
    from hardmarket.verification.settings import Settings

    if rounding and (market or reduction):
        raise InputError("--rounding draws the paper's rounding: not with --market or --reduction")
    for purpose, path in (("the instance", file), ("the outcome", answer)):
        require_apart({purpose: None if path == "-" else path, "the drawing": output})
    own = None if reduction is None else load_reduction(reduction)
    settings = Settings(gadget=parse_gadget(gadget), reduction=own)
    instance, outcome = reading.instance(file), None if answer is None else _outcome(answer)
    with blaming(file):
        if rounding:
            priced = None if outcome is None else expect(outcome, Outcome)
            matching = expect(instance, MatchingInstance)
            picture = views.draw_rounding(matching, priced, settings.gadget, seed)
        elif market or outcome is not None or gadget or reduction:
            picture = views.draw(_market(instance, settings), outcome)
        else:
            picture = views.draw(instance)
    if output != "-" or not as_json:
        picture.save(output)
    if as_json:
        result = {"svg": picture.svg()} if output == "-" else {"file": output}
        emit(header("drawing") | result, None, True)


def _outcome(path: str) -> Outcome | VariableOutcome:
    document = read_document(path)
    with blaming(path):
        if "counterexample" in document:
            document = member(document["counterexample"], "outcome", dict)
        return outcome_from(document)


def _market(instance: Instance, settings: "Settings") -> Instance:
    from hardmarket.reduction_checks.study import ReductionStudy
    from hardmarket.reduction_checks.usercode import UserFault

    if not isinstance(instance, MatchingInstance):
        return instance
    if settings.reduction is None:
        return settings.gadget.market(instance)
    try:
        return ReductionStudy(instance, settings).market
    except UserFault as fault:
        raise InputError(str(fault)) from None


def register(apps: Apps) -> None:
    add_command(apps.root, "draw", draw)
