"""Reading and writing files. Every command goes through here; "-" is the standard stream."""

import os
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from instances import jsontext, limits
from instances.documents import Instance, instance_from, outcome_from, to_document
from instances.errors import InputError
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome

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
    name = "standard input" if path == "-" else os.fspath(path)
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
    with blaming(path):
        return jsontext.parse(_decode(_read_bytes(path)))


def read_instance(path: FilePath) -> Instance:
    """The matching instance or market in a file."""
    document = read_document(path)
    with blaming(path):
        return instance_from(document)


def read_matching(path: FilePath) -> MatchingInstance:
    """The matching instance in a file."""
    return _read_as(path, MatchingInstance)


def read_market(path: FilePath) -> Market:
    """The market in a file."""
    return _read_as(path, Market)


def read_online_market(path: FilePath) -> OnlineMarket:
    """The online market in a file."""
    return _read_as(path, OnlineMarket)


def read_outcome(path: FilePath) -> Outcome | VariableOutcome:
    """The outcome in a file."""
    document = read_document(path)
    with blaming(path):
        return outcome_from(document)


def write(thing: Instance | Outcome | VariableOutcome | Document, path: FilePath) -> None:
    """Write an instance, an outcome or a document as JSON, atomically."""
    write_text(jsontext.render(thing if isinstance(thing, dict) else to_document(thing)), path)


def write_text(content: str, path: FilePath) -> None:
    """Write UTF-8 text, atomically."""
    write_bytes(content.encode(), path)


def write_bytes(content: bytes, path: FilePath) -> None:
    """Write a file whole or not at all: a failure leaves the old one as it was."""
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    with blaming(path):
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe stays in place
            Path(path).write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".hardmarket-") as folder:
            draft = Path(folder, "draft")
            with draft.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)


def _read_as(path: FilePath, kind: type[T]) -> T:
    instance = read_instance(path)
    with blaming(path):
        return expect(instance, kind)


def _read_bytes(path: FilePath) -> bytes:
    if path == "-":
        content = sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1)
    else:
        with open(path, "rb") as stream:
            content = stream.read(limits.MAX_FILE_BYTES + 1)
    limits.enforce(len(content), limits.MAX_FILE_BYTES, "bytes in a file")
    return content


def _decode(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start}: not UTF-8 text") from None
