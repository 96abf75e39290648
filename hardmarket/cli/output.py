"""Where a command's result goes: to a file, as JSON, or as text."""

from collections.abc import Callable
from fractions import Fraction

from hardmarket.reports.console import say, table
from instances.errors import InputError
from instances.files import write
from instances.jsontext import Document
from instances.numbers import ZERO
from instances.outcome import Outcome, VariableOutcome

GROUNDS = {
    "certificate": "by a checked certificate",
    "enumeration": "by exact exhaustive search",
    "solver": "on a solver's word",
    None: "stopped early",
}


def emit(
    document: Document, output: str | None, as_json: bool, show: Callable[[], None] | None = None
) -> None:
    """Write the document to `output` if given. Print it under --json, and otherwise `show` it.

    With no `show` the document is the command's product, and is printed unless it went to a file.
    A result whose file cannot be written is still shown, before the error.
    """
    failure, output = None, "-" if output == "/dev/stdout" else output
    if output not in (None, "-"):
        try:
            write(document, str(output))
        except InputError as error:
            if show is None:
                raise
            failure = error
    if as_json or output == "-" or (show is None and output is None):
        write(document, "-")
    elif show is not None:
        show()
    if failure is not None:
        raise failure


def show_outcome(
    outcome: Outcome | VariableOutcome, shown: Callable[[Fraction], object] = Fraction
) -> None:
    """Print an outcome's prices, shares, payments and multipliers, each number as `shown`."""
    if isinstance(outcome, Outcome):
        table(("good", "price"), ((good, shown(it)) for good, it in outcome.prices.items()))
    table(
        ("buyer", "good", "share", "payment"),
        (
            (buyer, good, shown(share), shown(outcome.payments.get(buyer, {}).get(good, ZERO)))
            for buyer, row in outcome.allocation.items()
            for good, share in row.items()
        ),
    )
    if isinstance(outcome, Outcome) and outcome.multipliers is not None:
        multipliers = outcome.multipliers.items()
        table(("buyer", "multiplier"), ((buyer, shown(it)) for buyer, it in multipliers))


def show_solution(fields: Document) -> None:
    """Print a source problem's solution, given as its JSON fields."""
    if "selected" in fields:
        say(f"selected ({len(fields['selected'])}):", *fields["selected"])
    elif "order" in fields:
        say("order:", *fields["order"])
    elif "assignment" in fields:
        table(("name", "value"), fields["assignment"].items())
    else:
        say(*fields.values())
