"""The one way in: an instance and a format's name give a file's text and its name map."""

from dataclasses import dataclass

from instances.documents import Instance, header
from instances.errors import InputError, quoted
from instances.export import dimacs, mip
from instances.export.program import market_program, matching_program, triplet_meanings
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance

MARKET_FORMATS = ("mps", "lp")
FORMATS = (*MARKET_FORMATS, "wcnf", "cnf", "dimacs")


@dataclass(frozen=True)
class Export:
    """A file's text, and the document that maps its names back. See docs/instances.md."""

    text: str
    names: Document


def export_instance(instance: Instance, to: str, at_least: int | None = None) -> Export:
    """The instance in another solver's format: mps or lp; for a matching, also wcnf, cnf or dimacs.

    A CNF asks for a matching of `at_least` triplets, by default the stated optimum. No other
    format carries the optimum or the provenance.

    >>> from instances.examples import figure_1
    >>> export_instance(figure_1(), "dimacs").text.splitlines()[1:]
    ['p edge 3 3', 'e 1 2', 'e 1 3', 'e 2 3']
    """
    require_format(to, at_least)
    if not isinstance(instance, Market | MatchingInstance):
        raise InputError("only a matching instance or an offline, linear market can be exported")
    scale, exact = 1, True
    if to in MARKET_FORMATS:
        program = (
            market_program(instance) if isinstance(instance, Market) else matching_program(instance)
        )
        lines = mip.mps_lines(program) if to == "mps" else mip.lp_lines(program)
        meanings, scale, exact = dict(program.meanings), program.scale, program.exact
    elif isinstance(instance, Market):
        raise InputError(f"{to} is for matching instances; a market goes to mps or lp")
    else:
        meanings = {str(at): meaning for at, meaning in enumerate(triplet_meanings(instance), 1)}
        if to == "cnf":
            at_least = instance.optimum if at_least is None else at_least
            if at_least is None:
                raise InputError("the instance states no optimum, so cnf needs --at-least SIZE")
            lines = dimacs.cnf_lines(instance, at_least)
        else:
            lines = dimacs.wcnf_lines(instance) if to == "wcnf" else dimacs.graph_lines(instance)
    names = header("names") | {"to": to, "scale": str(scale), "exact": exact, "variables": meanings}
    return Export("\n".join(lines) + "\n", names)


def require_format(to: str, at_least: int | None = None) -> None:
    """Refuse an unknown format, or a size for a format that has no use for one."""
    if to not in FORMATS:
        raise InputError(f"unknown format {quoted(to)}; the formats are {', '.join(FORMATS)}")
    if at_least is not None and to != "cnf":
        raise InputError(f"--at-least is for cnf, not for {to}")
