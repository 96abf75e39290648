"""`hardmarket draw`."""

import os
from contextlib import suppress
from typing import Annotated

import typer

from hardmarket.cli.apps import Apps, Json, Seed, add_command
from hardmarket.cli.construction import Construction, studying
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from instances.documents import Instance, header, member, outcome_from
from instances.errors import InputError
from instances.files import blaming, expect, read_document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.outcome import Outcome, VariableOutcome


def draw(
    *,
    file: Annotated[str, typer.Argument(metavar="FILE", help="An instance, a market or a gadget.")],
    answer: Annotated[
        str | None,
        typer.Argument(metavar="[OUTCOME]", help="An outcome, or a counterexample that has one."),
    ] = None,
    market: Annotated[bool, typer.Option("--market", help="Draw the instance's market.")] = False,
    rounding: Annotated[
        bool, typer.Option("--rounding", help="Draw the rounding of OUTCOME, or of a random one.")
    ] = False,
    seed: Seed = 0,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="An .svg or a .png; - prints SVG.")
    ] = "-",
    as_json: Json = False,
    construction: Construction,
    reading: Reading,
) -> None:
    """Draw an instance, a market with an outcome, or the rounding phase by phase."""
    from hardmarket.drawing import views

    for purpose, path in (("the instance", file), ("the outcome", answer)):
        require_apart({purpose: None if path == "-" else path, "the drawing": output})
    with construction.settings() as settings:
        if rounding and (market or settings.checks_a_reduction):
            raise InputError("--rounding draws the paper's rounding: not with --market or another")
        if settings.checks_a_reduction:
            with studying(file, settings, reading) as study:
                instance: Instance = study.market
        else:
            instance = _gadget_market(file) or reading.instance(file)
    outcome = None if answer is None else _outcome(answer)
    with blaming(file):
        if rounding:
            priced = None if outcome is None else expect(outcome, Outcome)
            matching = expect(instance, MatchingInstance)
            picture = views.draw_rounding(matching, priced, settings.gadget, seed)
        else:
            reduced = market or outcome is not None or construction.gadget
            if reduced and isinstance(instance, MatchingInstance):
                instance = settings.gadget.market(instance)
            picture = views.draw(instance, outcome)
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


def _gadget_market(path: str) -> Market | None:
    """The market of one constraint, if the path names a gadget."""
    from reductions.cover import gadget_market
    from reductions.gadgets import SHIPPED, read_gadget

    document = {}
    if os.path.isfile(path) and path.lower().endswith(".json"):
        with suppress(InputError):
            document = read_document(path)
    named = path in SHIPPED and not os.path.exists(path)
    if named or document.get("format") == "gadget" or {"offset", "slope"} <= document.keys():
        return gadget_market(read_gadget(path))
    return None


def register(apps: Apps) -> None:
    add_command(apps.root, "draw", draw)
