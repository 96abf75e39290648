"""Reading and writing files. Every command goes through here; "-" is the standard stream.

The readers take the keyword options that docs/inputs.md describes. A choice that they make alone
is an `InputWarning`. What they read, and any doubt about it, is logged, or passed to `report`.
"""

import gc
import os
import stat
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import TypeVar, Unpack

from instances import jsontext, limits
from instances.boolean import Graph, XorSystem
from instances.documents import Instance, format_of, outcome_from, to_document
from instances.errors import InputError
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.outcome_csv import outcome_csv
from instances.readers import detect
from instances.readers.outcome_table import outcome_from_csv
from instances.readers.request import PartlyRefused, ReadOptions, Request
from instances.readers.summary import summary

FilePath = str | os.PathLike[str]
T = TypeVar("T")
Writable = Instance | Graph | XorSystem | Outcome | VariableOutcome | Document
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
    """The JSON document in a file."""
    return _read(path, Request(), lambda *given: jsontext.parse(detect.text_of(*given)))


def read_instance(path: FilePath, **options: Unpack[ReadOptions]) -> Instance:
    """The matching instance or market in a file, of whatever format."""
    return _read_one(path, Request.of(options), detect.parse)


def read_instances(path: FilePath, **options: Unpack[ReadOptions]) -> dict[str, Instance]:
    """Every instance in a file, by name: the path, or "path:line" for one of several graphs.

    A graph that is no instance is left out with a warning, unless all of them are such.
    """
    return _read_all(path, Request.of(options), detect.parse, detect.instance_at)


def read_graph(path: FilePath, *, weighted: bool = True, **options: Unpack[ReadOptions]) -> Graph:
    """The graph in a file: JSON, an edge list, rudy, DIMACS, METIS, Matrix Market or graph6.

    Vertices keep the file's names, and isolated ones are kept. A loop, a negative weight, a count
    that disagrees, or unless `weighted` a weight other than 1, is an InputError that names the
    line. The time is linear in the size of the file.

    >>> path = Path(tempfile.mkdtemp(), "path.rudy")
    >>> write_text("4 2\\n1 2 5\\n2 3 0.5\\n", path)
    >>> graph = read_graph(path)
    >>> graph.vertices, graph.weights
    (('1', '2', '3', '4'), (Fraction(5, 1), Fraction(1, 2)))
    """
    return _read_one(path, Request.of(options), partial(detect.parse_graph, weighted=weighted))


def read_graphs(
    path: FilePath, *, weighted: bool = True, **options: Unpack[ReadOptions]
) -> dict[str, Graph]:
    """Every graph in a file, read as by `read_graph` and named as by `read_instances`."""
    parse = partial(detect.parse_graph, weighted=weighted)
    return _read_all(path, Request.of(options), parse, detect.graph_at)


def read_xor_system(path: FilePath, **options: Unpack[ReadOptions]) -> XorSystem:
    """The XOR system in a file: JSON, or DIMACS with `p cnf V M` and lines such as `x1 2 -3 0`.

    Such a line says that an odd number of its literals are true. The variables are "1" to "V",
    used or not. An ordinary clause, a line without three different variables, or a count that
    disagrees is an InputError that names the line. The time is linear in the size of the file.

    >>> path = Path(tempfile.mkdtemp(), "system.cnf")
    >>> write_text("p cnf 4 1\\nx1 2 -3 0\\n", path)
    >>> system = read_xor_system(path)
    >>> system.equations, system.parities
    ((('1', '2', '3'),), (0,))
    """
    return _read_one(path, Request.of(options), detect.parse_xor_system)


def read_as(path: FilePath, kind: type[T], **options: Unpack[ReadOptions]) -> T:
    """The instance in a file, which must be of this kind. The kind tells values from labels."""
    request = Request.of(options, wants_market=kind is not MatchingInstance)
    instance = _read_one(path, request, detect.parse)
    with blaming(path):
        return expect(instance, kind)


def read_matching(path: FilePath, **options: Unpack[ReadOptions]) -> MatchingInstance:
    """The matching instance in a file: JSON, a list of triplets, or a cubic graph."""
    return read_as(path, MatchingInstance, **options)


def read_market(path: FilePath, **options: Unpack[ReadOptions]) -> Market:
    """The market in a file: JSON, CSV, TSV or xlsx."""
    return read_as(path, Market, **options)


def read_online_market(path: FilePath, **options: Unpack[ReadOptions]) -> OnlineMarket:
    """The online market in a file: JSON, or a table with start and end columns."""
    return read_as(path, OnlineMarket, **options)


def read_outcome(path: FilePath) -> Outcome | VariableOutcome:
    """The outcome in a file: JSON, or the CSV that `write` gives."""

    def parse(content: bytes, request: Request) -> Outcome | VariableOutcome:
        text = detect.text_of(content, request)
        return (
            outcome_from(jsontext.parse(text)) if detect.is_json(text) else outcome_from_csv(text)
        )

    return _read(path, Request(), parse)


def write(thing: Writable, path: FilePath) -> None:
    """Write atomically: as JSON, or an outcome as CSV if the name ends in .csv."""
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
    if path == "-":
        sys.stdout.flush()
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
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
            found[f"{os.fspath(path)}:{line}"] = graph_at(line, code, Request())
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
    return b"".join(chunks)
