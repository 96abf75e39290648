"""The options for reading a file, each with its keyword, its flag, its help and its check."""

from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, NamedTuple, TypedDict, get_type_hints

from instances.errors import InputError, quoted, within
from instances.numbers import Number, amount

MARKET_FORMATS = ("wide", "long", "matrix")
GRAPH_FORMATS = (
    *("edges", "rudy", "metis", "dimacs", "graph6", "sparse6"),
    *("adjlist", "tgf", "graphml", "gml", "pajek"),
)
MATCHING_FORMATS = ("triplets", *GRAPH_FORMATS)
FORMATS = ("json", *MARKET_FORMATS, *MATCHING_FORMATS)
SOLVER_FORMATS = ("lp", "mps", "opb", "qubo", "tsplib")

_CONTAINERS = ("auto", "csv", "tsv", "xlsx")  # these are always told by content
_NAMED = ", ".join(FORMATS + SOLVER_FORMATS)
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_Labels = Iterable[str | int] | str | int | None


class Option(NamedTuple):
    """A flag, which is a switch if it has no `metavar`. `check` makes a value fit for a reader."""

    flag: str
    metavar: str | None
    help: str
    check: Callable[[Any], Any] = lambda value: value
    repeated: bool = False


def _format(name: str) -> str | None:
    if (name := (name or "auto").lower()) not in FORMATS + SOLVER_FORMATS + _CONTAINERS:
        raise InputError(f"expected {_NAMED}; found {quoted(name)}")
    return None if name in _CONTAINERS else name


def _mark(name: str) -> str:
    if name not in _MARKS:
        raise InputError(f"expected point or comma, found {quoted(name)}")
    return _MARKS[name]


def _roles(given: Mapping[str, str | int]) -> dict[str, str]:
    return {role: str(column) for role, column in (given or {}).items()}


def _labels(given: _Labels) -> tuple[str, ...]:
    return (str(given),) if isinstance(given, str | int) else tuple(map(str, given or ()))


class ReadOptions(TypedDict, total=False):
    """The keyword options of `read_instance` and its kin. See docs/reference/inputs.md."""

    format: Annotated[
        str | None, Option("--format", "NAME", f"Read the input as: {_NAMED}.", _format)
    ]
    budget: Annotated[
        Number | None,
        Option("--budget", "AMOUNT", "The budget of each buyer whom a table gives none.", amount),
    ]
    capacity: Annotated[
        Number | None,
        Option("--capacity", "AMOUNT", "The capacity, for items whose file has none.", amount),
    ]
    decimal: Annotated[
        str | None, Option("--decimal", "MARK", "A table's decimal mark: point or comma.", _mark)
    ]
    encoding: Annotated[
        str | None, Option("--encoding", "NAME", "The input's code page, such as cp1251.")
    ]
    sheet: Annotated[
        str | None, Option("--sheet", "NAME", "The sheet of a workbook, by name or number.")
    ]
    header: Annotated[
        bool | None,
        Option(
            "--header/--no-header", None, "Whether a list or a matrix starts with a row of names."
        ),
    ]
    columns: Annotated[
        Mapping[str, str | int] | None,
        Option(
            "--column",
            "ROLE=NAME",
            "The column, by header or number, that holds the buyer, good, value, budget, "
            "start or end; an edge's source, target or weight; or an item's value or weight.",
            _roles,
            repeated=True,
        ),
    ]
    transpose: Annotated[
        bool | None,
        Option("--transpose/--no-transpose", None, "Whether a table's columns are the buyers."),
    ]
    skip_rows: Annotated[
        _Labels,
        Option("--skip-row", "NAME", "Leave out a row, by label or line.", _labels, repeated=True),
    ]
    skip_columns: Annotated[
        _Labels,
        Option(
            "--skip-column",
            "NAME",
            "Leave out a column, by header or number.",
            _labels,
            repeated=True,
        ),
    ]
    as_is: Annotated[
        bool,
        Option("--as-is", None, "Take rows and columns for data, even if they add up or count."),
    ]
    drop_loops: Annotated[
        bool, Option("--drop-loops", None, "Leave out the edges that join a vertex to itself.")
    ]
    zero_edges: Annotated[
        bool | None,
        Option(
            "--zero-edges/--no-zero-edges",
            None,
            "Whether a 0 in a graph's matrix is an edge of weight 0.",
        ),
    ]
    report: Callable[[str], object] | None


OPTIONS: dict[str, Option] = {
    name: hint.__metadata__[0]
    for name, hint in get_type_hints(ReadOptions, include_extras=True).items()
    if hasattr(hint, "__metadata__")
}
"""The options that have a flag, by keyword."""


def checked(options: ReadOptions) -> dict[str, Any]:
    """The options that are given, as the readers take them. A bad one is refused by its flag."""
    if unknown := set(options) - set(ReadOptions.__annotations__):
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    for name, option in OPTIONS.items():
        if name in given:
            with within(option.flag):
                given[name] = option.check(given[name])
    return given
