"""The one way in: an instance and a format's name give a file's text and its name map."""

from dataclasses import dataclass
from fractions import Fraction

from instances.documents import Instance, header
from instances.errors import InputError, quoted
from instances.export import dimacs, mip
from instances.export.program import market_program, matching_program, triplet_meanings
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import text

MARKET_FORMATS = ("mps", "mps-min", "lp")
FORMATS = (*MARKET_FORMATS, "wcnf", "wcnf-2022", "cnf", "dimacs")


@dataclass(frozen=True)
class Export:
    """A file's `text`, the document that maps its `names` back, and any `warning` of floats."""

    text: str
    names: Document
    warning: str | None = None


def export_instance(instance: Instance, to: str, at_least: int | None = None) -> Export:
    """The instance in another solver's format. docs/reference/instances.md describes each.

    Args:
        instance: a matching instance, or an offline market with linear values.
        to: `lp`, `mps`, or `mps-min`, the MPS that GLPK and CBC need. For a matching also `wcnf`,
            `wcnf-2022` (with `h` lines), `cnf` or `dimacs`.
        at_least: the size of matching that a CNF asks for; by default the stated optimum. No other
            format carries the optimum or the provenance.

    Returns:
        An Export. A market's revenue is the objective over `names["scale"]`, negated for
        `mps-min`. Its file has a variable for each bid and each lower bid on the same good.

    Raises:
        InputError: the format does not suit the instance, or no solver could read its numbers.

    >>> from hardmarket import export_instance, figure_1
    >>> export_instance(figure_1(), "dimacs").text.splitlines()[1:]
    ['p edge 3 3', 'e 1 2', 'e 1 3', 'e 2 3']
    """
    require_format(to, at_least)
    if not isinstance(instance, Market | MatchingInstance):
        raise InputError("only a matching instance or an offline, linear market can be exported")
    scale: int | Fraction = 1
    warning = None
    if to in MARKET_FORMATS:
        program = (
            market_program(instance) if isinstance(instance, Market) else matching_program(instance)
        )
        lines = mip.lp_lines(program) if to == "lp" else mip.mps_lines(program, to == "mps-min")
        meanings, scale, warning = dict(program.meanings), program.scale, program.warning
    elif isinstance(instance, Market):
        raise InputError(f"{to} is for matching instances; a market goes to mps, mps-min or lp")
    else:
        meanings = {str(at): meaning for at, meaning in enumerate(triplet_meanings(instance), 1)}
        if to == "cnf":
            at_least = instance.optimum if at_least is None else at_least
            if at_least is None:
                raise InputError("the instance states no optimum, so cnf needs --at-least SIZE")
            lines = dimacs.cnf_lines(instance, at_least)
        elif to == "dimacs":
            lines = dimacs.graph_lines(instance)
        else:
            lines = dimacs.wcnf_lines(instance, p_line=to == "wcnf")
    names = header("names") | {"to": to, "scale": text(scale), "exact": warning is None}
    return Export("\n".join(lines) + "\n", names | {"variables": meanings}, warning)


def require_format(to: str, at_least: int | None = None) -> None:
    """Refuse an unknown format, or a size for a format that has no use for one."""
    if to not in FORMATS:
        raise InputError(f"unknown format {quoted(to)}; the formats are {', '.join(FORMATS)}")
    if at_least is not None and to != "cnf":
        raise InputError(f"--at-least is for cnf, not for {to}")
