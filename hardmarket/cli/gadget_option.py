"""The --gadget and --reduction options."""

from typing import Annotated

import typer

from instances.errors import InputError, quoted
from reductions.gadget import PAPER_GADGET, Gadget

GadgetOption = Annotated[
    str | None,
    typer.Option(
        "--gadget",
        metavar="B,V,B,V",
        help="The element buyers' budget and value, then the special buyers' (the paper's are "
        "1/3,1,2/3,2/3); or by name, such as element_value=2.",
    ),
]

ReductionOption = Annotated[
    str | None,
    typer.Option(
        "--reduction", metavar="FILE.py:NAME", help="Run this file, and use its Reduction NAME."
    ),
]

_NAMES = ("element_budget", "element_value", "special_budget", "special_value")


def parse_gadget(spec: str | None) -> Gadget:
    """Four numbers in order, or any of them by name."""
    if spec is None:
        return PAPER_GADGET
    items = [item.partition("=") for item in spec.split(",")]
    if len(items) == 4 and "=" not in spec:
        return Gadget(*spec.split(","))
    named = {name.strip().replace("-", "_"): number for name, _, number in items}
    if len(named) != len(items) or not named.keys() <= set(_NAMES):
        expected = f"four numbers, or NAME=NUMBER with names from {', '.join(_NAMES)}"
        raise InputError(f"--gadget: expected {expected}; found {quoted(spec)}")
    return Gadget(**named)
