"""Reading and writing files. Every command goes through here; "-" is the standard stream.

The readers take the keyword options `format`, `budget`, `decimal`, `encoding`, `sheet` and
`header`, which docs/inputs.md describes. A choice that they make alone is an `InputWarning`.
"""

import gc
import os
import stat
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TypeVar, Unpack

from instances import jsontext, limits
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
from instances.readers.request import InputWarning, PartlyRefused, ReadOptions, Request

FilePath = str | os.PathLike[str]
T = TypeVar("T")

_NOUNS = {
    "MatchingInstance": "a matching instance",
    "Market": "a market",
    "OnlineMarket": "an online market",
    "ConcaveMarket": "a market with concave values",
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
    request = Request()
    with _reading(path, request):
        return jsontext.parse(detect.text_of(_read_bytes(path), request))


def read_instance(path: FilePath, **options: Unpack[ReadOptions]) -> Instance:
    """The matching instance or market in a file, of whatever format."""
    return _read_one(path, Request.of(options))


def read_instances(path: FilePath, **options: Unpack[ReadOptions]) -> dict[str, Instance]:
    """Every instance in a file, by name: the path, or "path:line" for one of several graphs.

    A graph that is no instance is left out with a warning, unless all of them are such.
    """
    request, found = Request.of(options), {}
    with _reading(path, request):
        content = detect.parse(_read_bytes(path), request)
    if not isinstance(content, dict):
        return {os.fspath(path): content}
    for line, code in content.items():
        try:
            found[f"{os.fspath(path)}:{line}"] = detect.graph_at(line, code)
        except InputError as error:
            warnings.warn(f"{_name(path)}: {error}", PartlyRefused, stacklevel=2)
    if not found:
        raise InputError(f"{_name(path)}: none of its {len(content):,} graphs is an instance")
    return found


def read_as(path: FilePath, kind: type[T], **options: Unpack[ReadOptions]) -> T:
    """The instance in a file, which must be of this kind. The kind tells values from labels."""
    instance = _read_one(path, Request.of(options, wants_market=kind is not MatchingInstance))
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
    request = Request()
    with _reading(path, request):
        text = detect.text_of(_read_bytes(path), request)
        if detect.is_json(text):
            return outcome_from(jsontext.parse(text))
        return outcome_from_csv(text)


def write(thing: Instance | Outcome | VariableOutcome | Document, path: FilePath) -> None:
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
    thing: Instance | Outcome | VariableOutcome | Document,
) -> Outcome | VariableOutcome | list[Outcome | VariableOutcome] | None:
    """The outcome that this is, or the outcomes of its rounds, if either."""
    if not isinstance(thing, dict):
        return thing if isinstance(thing, Outcome | VariableOutcome) else None
    if isinstance(rounds := thing.get("rounds"), list):
        return [outcome_from(it) for it in rounds]
    return outcome_from(thing) if format_of(thing) == "outcome" else None


@contextmanager
def _reading(path: FilePath, request: Request) -> Iterator[None]:
    """Name the file in errors and notes. What is read has no cycles, so the collector rests."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        with blaming(path):
            yield
    finally:
        if collecting:
            gc.enable()
    for note in request.notes:
        warnings.warn(f"{_name(path)}: {note}", InputWarning, stacklevel=2)


def _read_one(path: FilePath, request: Request) -> Instance:
    with _reading(path, request):
        content = detect.parse(_read_bytes(path), request)
        if isinstance(content, dict):
            raise InputError(
                f"the file holds {len(content):,} graphs and one is needed; `verify` takes them all"
            )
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
