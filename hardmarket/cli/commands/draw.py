"""`hardmarket draw`."""

import os
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import (
    CHECKING,
    Apps,
    Json,
    Seed,
    add_command,
    instance_argument,
    output_option,
)
from hardmarket.cli.construction import Construction, studying
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from instances.boolean import Graph, XorSystem
from instances.documents import header, member, outcome_from
from instances.errors import InputError
from instances.files import blaming, expect, read_document
from instances.matching import MatchingInstance
from instances.outcome import Outcome, VariableOutcome

if TYPE_CHECKING:
    from hardmarket.drawing.views import Drawable


def draw(
    *,
    file: Annotated[str, instance_argument("An instance of any problem, a market or a gadget")],
    answer: Annotated[
        str | None,
        typer.Argument(metavar="OUTCOME", help="An outcome, or a counterexample that has one."),
    ] = None,
    market: Annotated[bool, typer.Option("--market", help="Draw the instance's market.")] = False,
    rounding: Annotated[
        bool, typer.Option("--rounding", help="Draw the rounding of OUTCOME, or of a random one.")
    ] = False,
    seed: Seed = 0,
    output: Annotated[
        str,
        output_option(
            "--output",
            "-o",
            help="An .svg, .png, .pdf or .tex (TikZ); - prints SVG.",
        ),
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
                instance: Drawable = study.image.instance
        else:
            instance = _gadget_or_graph(file) or reading.instance(file)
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
            elif reduced and isinstance(instance, Graph | XorSystem):
                raise InputError("its market depends on the source problem: name it with --problem")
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


def _gadget_or_graph(path: str) -> "Drawable | None":
    """What the path names, if it is a gadget, or an instance of another problem in our JSON."""
    from hardmarket.drawing.kinds import FORMATS
    from hardmarket.drawing.views import drawable_from
    from reductions.gadgets import SHIPPED, read_gadget

    if path in SHIPPED and not os.path.exists(path):
        return read_gadget(path)
    document = {}
    if os.path.isfile(path) and path.lower().endswith(".json"):
        with suppress(InputError):
            document = read_document(path)
    stated = document.get("format") in ("gadget", *FORMATS)
    if stated or {"offset", "slope"} <= document.keys():
        with blaming(path):
            return drawable_from(document)
    return None


def register(apps: Apps) -> None:
    add_command(
        apps.root, "draw", draw, "draw market.json outcome.json -o market.svg", heading=CHECKING
    )
