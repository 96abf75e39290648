"""Reading and writing files. Every command goes through here; "-" is the standard stream.

The readers take the keyword options that docs/reference/inputs.md describes. A choice that they
make alone is an `InputWarning`. What they read, and any doubt about it, is logged, or passed to
`report`.
"""

import gc
import os
import stat
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TextIO, TypeVar, Unpack

from instances import jsontext, limits
from instances.boolean import Graph, XorSystem
from instances.documents import Documented, Instance, format_of, outcome_from, to_document
from instances.errors import InputError
from instances.items import Items
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.outcome_csv import outcome_csv
from instances.readers import detect
from instances.readers.compression import unpacked
from instances.readers.outcome_table import outcome_from_csv
from instances.readers.request import PartlyRefused, ReadOptions, Request
from instances.readers.summary import summary

FilePath = str | os.PathLike[str]
T = TypeVar("T")
Writable = Instance | Documented | Outcome | VariableOutcome | Document
_Parser = Callable[[bytes, Request], T | detect.Codes]

_NOUNS = {
    "MatchingInstance": "a matching instance",
    "Market": "a market",
    "OnlineMarket": "an online market",
    "ConcaveMarket": "a market with concave values",
    "Graph": "a graph",
    "XorSystem": "an XOR system",
    "Outcome": "an outcome with prices",
    "VariableOutcome": "an outcome with payments",
}


class Loaded(str):
    """A file's name with its `content`, so that it can be read twice even if it is a pipe."""

    content: bytes | None = None

    @classmethod
    def of(cls, path: FilePath) -> "Loaded":
        """Read the file. A name that is no file's has no content: a user's reader may take it."""
        file = cls(os.fspath(path))
        if path == "-" or (os.path.exists(path) and not os.path.isdir(path)):
            with blaming(path):
                file.content = _read_bytes(path)
        return file


@contextmanager
def blaming(path: FilePath) -> Iterator[None]:
    """Put the file's name in front of any InputError, and turn an OSError into one."""
    name = _name(path)
    try:
        yield
    except InputError as error:
        raise error.at(name) from None
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None


def expect(thing: object, kind: type[T]) -> T:
    """`thing`, if it is of the kind that the caller needs."""
    if not isinstance(thing, kind):
        found = type(thing).__name__
        raise InputError(f"expected {_NOUNS[kind.__name__]}, found {_NOUNS.get(found, found)}")
    return thing


def read_document(path: FilePath) -> Document:
    """The JSON object in a file, such as a certificate, as a dictionary.

    A file that is missing, or is no JSON object, is an InputError. The time is linear in its size.

    >>> import hardmarket as hm
    >>> hm.write(hm.solve_rmvup(hm.example_1()).certificate, "example.json")
    >>> hm.read_document("example.json")["revenue"]
    '38/5'
    """
    return _read(path, Request(), lambda *given: jsontext.parse(detect.text_of(*given)))


def read_instance(path: FilePath, **options: Unpack[ReadOptions]) -> Instance:
    """The matching instance or market, of any kind, in the file at `path`; "-" is standard input.

    The format is told by the content. A file that is missing, malformed or has two plausible
    readings is an InputError that names the place, and a choice made for you is an InputWarning.
    The time is linear in the file's size, except to colour a cubic graph. The `options` are:

        format: json, wide, long, matrix, triplets, or a graph's, such as edges, rudy or adjlist.
        budget: for each buyer that has none.
        decimal, encoding, sheet: "point" or "comma"; the text's encoding; a workbook's sheet.
        header, transpose: whether the first row is a header; whether the rows are goods.
        columns: the column for a role, such as {"good": "paper"}.
        skip_rows, skip_columns: what to leave out, by name or number.
        as_is: keep rows and columns that look like totals.
        drop_loops: leave out a graph's edges from a vertex to itself.
        zero_edges: whether a 0 in a graph's matrix is an edge of weight 0.
        report: a function that is told what was read; by default the logger `hardmarket` is.

    >>> import hardmarket as hm
    >>> hm.write(hm.k4(), "example.json")
    >>> hm.read_instance("example.json") == hm.k4()
    True
    """
    return _read_one(path, Request.of(options), detect.parse)


def read_instances(path: FilePath, **options: Unpack[ReadOptions]) -> dict[str, Instance]:
    """Every instance in a file, by name: the path, or "path:line" for one of several graphs.

    A graph that is no instance is left out with a warning, unless all of them are such. The
    `options` and errors are those of `read_instance`.

    >>> import hardmarket as hm
    >>> with open("example.g6", "w") as file:
    ...     print("C~\\nE{Sw", file=file)
    >>> {name: len(it.triplets) for name, it in hm.read_instances("example.g6").items()}
    {'example.g6:1': 4, 'example.g6:2': 6}
    """
    return _read_all(path, Request.of(options), detect.parse, detect.instance_at)


def read_graph(path: FilePath, *, weighted: bool = True, **options: Unpack[ReadOptions]) -> Graph:
    """The graph in a file: JSON, an edge list, DIMACS or another of docs/reference/inputs.md.

    Vertices keep the file's names, and isolated ones are kept. A loop without `drop_loops`, a count
    that disagrees, or unless `weighted` a weight other than 1, is an InputError that names the
    line. The time is linear in the size of the file.

    >>> import hardmarket as hm
    >>> with open("example.rudy", "w") as file:
    ...     print("4 2\\n1 2 5\\n2 3 0.5", file=file)
    >>> graph = hm.read_graph("example.rudy")
    >>> graph.vertices, graph.weights
    (('1', '2', '3', '4'), (Fraction(5, 1), Fraction(1, 2)))
    """
    return _read_one(path, Request.of(options), partial(detect.parse_graph, weighted=weighted))


def read_graphs(
    path: FilePath, *, weighted: bool = True, **options: Unpack[ReadOptions]
) -> dict[str, Graph]:
    """Every graph in a file, read as by `read_graph` and named as by `read_instances`.

    >>> import hardmarket as hm
    >>> with open("example.g6", "w") as file:
    ...     print("C~\\nE{Sw", file=file)
    >>> {name: len(it.edges) for name, it in hm.read_graphs("example.g6").items()}
    {'example.g6:1': 6, 'example.g6:2': 9}
    """
    parse = partial(detect.parse_graph, weighted=weighted)
    return _read_all(path, Request.of(options), parse, detect.graph_at)


def read_distances(path: FilePath, **options: Unpack[ReadOptions]) -> Graph:
    """As `read_graph`, where the weights are lengths to travel.

    Zeros in a matrix, arcs with no equal way back, and rows that may be points are refused.
    """
    request = replace(Request.of(options), distances=True)
    return _read_one(path, request, partial(detect.parse_graph, weighted=True))


def read_all_distances(path: FilePath, **options: Unpack[ReadOptions]) -> dict[str, Graph]:
    """Every graph in a file, read as by `read_distances` and named as by `read_instances`."""
    request = replace(Request.of(options), distances=True)
    return _read_all(path, request, partial(detect.parse_graph, weighted=True), detect.graph_at)


def read_xor_system(path: FilePath, **options: Unpack[ReadOptions]) -> XorSystem:
    """The XOR system in a file: JSON, or DIMACS with `p cnf V M` and lines such as `x1 2 -3 0`.

    Such a line says that an odd number of its literals are true. The variables are "1" to "V",
    used or not. An ordinary clause, a line without three different variables, or a count that
    disagrees is an InputError that names the line. The time is linear in the size of the file.

    >>> import hardmarket as hm
    >>> with open("example.cnf", "w") as file:
    ...     print("p cnf 4 1\\nx1 2 -3 0", file=file)
    >>> system = hm.read_xor_system("example.cnf")
    >>> system.equations, system.parities
    ((('1', '2', '3'),), (0,))
    """
    return _read_one(path, Request.of(options), detect.parse_xor_system)


def read_items(path: FilePath, fields: Sequence[str], **options: Unpack[ReadOptions]) -> Items:
    """The items in a file: JSON, or a table that gives their weights and these other `fields`."""
    return _read(path, Request.of(options), partial(detect.parse_items, fields=fields))


def read_with(
    path: FilePath, parse: Callable[[str, Request], T], **options: Unpack[ReadOptions]
) -> T:
    """What `parse` makes of the text in a file."""
    return _read(path, Request.of(options), lambda raw, it: parse(detect.text_of(raw, it), it))


def read_as(path: FilePath, kind: type[T], **options: Unpack[ReadOptions]) -> T:
    """The instance in a file, which must be of this kind. The kind tells values from labels."""
    request = Request.of(options, wants_market=kind is not MatchingInstance)
    instance = _read_one(path, request, detect.parse)
    with blaming(path):
        return expect(instance, kind)


def read_matching(path: FilePath, **options: Unpack[ReadOptions]) -> MatchingInstance:
    """The matching instance in a file: JSON, a list of triplets, or a cubic graph.

    The `options`, errors and cost are those of `read_instance`; any other kind is an InputError.

    >>> import hardmarket as hm
    >>> with open("example.txt", "w") as file:
    ...     print("a1 b1 c1\\na1 b2 c2", file=file)
    >>> hm.read_matching("example.txt").triplets
    (('a1', 'b1', 'c1'), ('a1', 'b2', 'c2'))
    """
    return read_as(path, MatchingInstance, **options)


def read_market(path: FilePath, **options: Unpack[ReadOptions]) -> Market:
    """The market in a file: JSON, CSV, TSV or xlsx.

    The `options`, errors and cost are those of `read_instance`; any other kind is an InputError.

    >>> import hardmarket as hm
    >>> with open("example.csv", "w") as file:
    ...     print("buyer,budget,g\\nann,6,10\\nbob,4,4", file=file)
    >>> hm.read_market("example.csv") == hm.example_1()
    True
    """
    return read_as(path, Market, **options)


def read_online_market(path: FilePath, **options: Unpack[ReadOptions]) -> OnlineMarket:
    """The online market in a file: JSON, or a table with start and end columns.

    The `options`, errors and cost are those of `read_instance`; any other kind is an InputError.

    >>> import hardmarket as hm
    >>> with open("example.csv", "w") as file:
    ...     print("buyer,budget,start,end,g\\nann,6,1,2,10\\nbob,4,2,2,4", file=file)
    >>> hm.read_online_market("example.csv").active
    {'ann': (1, 2), 'bob': (2, 2)}
    """
    return read_as(path, OnlineMarket, **options)


def read_outcome(path: FilePath) -> Outcome | VariableOutcome:
    """The `Outcome` or `VariableOutcome` in a file: JSON, or the CSV that `write` gives.

    It is not checked against any market. A missing or malformed file is an InputError.

    >>> import hardmarket as hm
    >>> hm.write(hm.Outcome({"g": 6}, {"ann": {"g": "1/3"}}), "example.csv")
    >>> hm.read_outcome("example.csv").revenue
    Fraction(2, 1)
    """

    def parse(content: bytes, request: Request) -> Outcome | VariableOutcome:
        if not detect.is_json(text := detect.text_of(content, request)):
            return outcome_from_csv(text)
        del content
        document = jsontext.parse(text)
        del text
        if isinstance(rows := document.get("allocation"), dict):
            document["allocation"] = _Draining(rows)
            rows.clear()
        return outcome_from(document)

    return _read(path, Request(), parse)


def write(thing: Writable, path: FilePath) -> None:
    """Write an instance, an outcome or a document to `path`, whole or not at all.

    The file is JSON, or for an outcome CSV if the name ends in .csv; "-" is standard output. For a
    solver's result, pass its `document()`. A file that cannot be written is an InputError.

    >>> import hardmarket as hm
    >>> hm.write(hm.example_1(), "example.json")
    >>> hm.read_market("example.json") == hm.example_1()
    True
    """
    suffix = Path(path).suffix.lower()
    if suffix in (".csv", ".tsv", ".xlsx"):
        with blaming(path):
            outcomes = _outcomes_in(thing) if suffix == ".csv" else None
            if outcomes is None:
                raise InputError("only JSON is written, or an outcome as .csv; choose another name")
        write_text(outcome_csv(outcomes), path)
    else:
        write_text(jsontext.render(thing if isinstance(thing, dict) else to_document(thing)), path)


def write_text(content: str, path: FilePath) -> None:
    """Write UTF-8 text, atomically."""
    write_bytes(content.encode(), path)


def write_bytes(content: bytes, path: FilePath) -> None:
    """Write a file whole or not at all: a failure leaves the old one as it was."""
    # A stream that goes to a file must not have that file replaced.
    streams: dict[FilePath, TextIO] = {"/dev/stdout": sys.stdout, "/dev/stderr": sys.stderr}
    if standard := sys.stdout if path == "-" else streams.get(path):
        standard.flush()
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[standard.buffer.write(rest) :]
        standard.buffer.flush()
        return
    with blaming(path):
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe stays in place
            Path(path).write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError("the file is read-only")
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".hardmarket-") as folder:
            draft = Path(folder, "draft")
            with draft.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)


class _Draining(dict[str, Any]):
    """Rows that are let go as they are read, so that a large table is not in memory twice."""

    def items(self) -> Any:
        return ((name, self.pop(name)) for name in list(self))


def _name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def _outcomes_in(
    thing: Writable,
) -> Outcome | VariableOutcome | list[Outcome | VariableOutcome] | None:
    """The outcome that this is, or the outcomes of its rounds, if either."""
    if not isinstance(thing, dict):
        return thing if isinstance(thing, Outcome | VariableOutcome) else None
    if isinstance(rounds := thing.get("rounds"), list):
        return [outcome_from(it) for it in rounds]
    return outcome_from(thing) if format_of(thing) == "outcome" else None


@contextmanager
def _reading(path: FilePath) -> Iterator[None]:
    """Name the file in errors. What is read has no cycles, so the collector rests."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        with blaming(path):
            yield
    finally:
        if collecting:
            gc.enable()


def _read(path: FilePath, request: Request, parse: Callable[[bytes, Request], T]) -> T:
    """What `parse` makes of a file. The user is told what was read, unless it is our own JSON."""
    with _reading(path):
        content = parse(_read_bytes(path), request)
        if not isinstance(content, Items):
            request.refuse_options("a file that holds no items", "capacity")
    request.tell(_name(path), summary(content, request) if request.layout else None)
    return content


def _read_all(
    path: FilePath, request: Request, parse: _Parser[T], graph_at: Callable[[int, str, Request], T]
) -> dict[str, T]:
    content = _read(path, request, parse)
    if not isinstance(content, dict):
        return {os.fspath(path): content}
    found = {}
    for line, code in content.items():
        try:
            found[f"{os.fspath(path)}:{line}"] = graph_at(
                line, code, Request(drop_loops=request.drop_loops)
            )
        except InputError as error:
            warnings.warn(f"{_name(path)}: {error}", PartlyRefused, stacklevel=3)
    if not found:
        raise InputError(f"{_name(path)}: none of its {len(content):,} graphs is an instance")
    return found


def _read_one(path: FilePath, request: Request, parse: _Parser[T]) -> T:
    content = _read(path, request, parse)
    if isinstance(content, dict):
        several = f"the file holds {len(content):,} graphs and one is needed"
        raise InputError(f"{_name(path)}: {several}; `verify` takes them all")
    return content


def _read_bytes(path: FilePath) -> bytes:
    if isinstance(path, Loaded) and path.content is not None:
        return path.content
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed")
    if path != "-":
        limits.enforce(os.stat(path).st_size, limits.MAX_FILE_BYTES, "bytes in a file")
    chunks, size = [], 0
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        while chunk := stream.read(1 << 22):  # a pipe states no size
            chunks.append(chunk)
            size += len(chunk)
            limits.enforce(size, limits.MAX_FILE_BYTES, "bytes in a file")
    content = b"".join(chunks)
    chunks.clear()
    return unpacked(content)
