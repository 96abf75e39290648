"""The record of a run's finished shards: a line of JSON for the settings, then one for each shard.

A line counts once its newline is written, so a run that is cut off at any byte can be resumed.

    {"format": "journal", "version": 1, "shards": 6, "settings": {"run": "census", ...}}
    {"shard": 1, "crc32": 3114116269, "result": {...}}

`crc32` covers the shard's number, a space, and `result` as written. `result` holds that shard's
counts and tallies, and a later release resumes from them. A shard that is recorded twice counts
once. A file that is no journal is refused.
"""

import json
import os
import sys
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from io import FileIO
from pathlib import Path
from typing import Any

from instances.documents import format_of, header, member
from instances.errors import InputError, quoted
from instances.files import FilePath, blaming
from instances.jsontext import Document

_FAR = 2**31 - 2


class Journal:
    """An open journal. Call `recover` once, before any `record`."""

    def __init__(self, path: FilePath, stream: FileIO, identity: Document, shards: int) -> None:
        self._path, self._stream, self._shards = path, stream, shards
        self._heading = _heading(shards, identity)

    def recover(self, earlier: Sequence[tuple[int, Document]] = ()) -> dict[int, str]:
        """The recorded results by shard, as JSON text. A file that is refused is left as it was.

        The journal may also be that of an `earlier` run, of the first so many of these shards.
        """
        with blaming(self._path), open(self._stream.fileno(), "rb", closefd=False) as lines:
            lines.seek(0)
            first = lines.readline(len(self._heading) + 2**20)
            if first != self._heading and self._heading.startswith(first):  # new, or cut short
                self._stream.truncate(0)
                self._append(self._heading)
                return {}
            self._require_same_run(first, [_heading(*it) for it in earlier])
            results: dict[int, str] = {}
            whole = len(first)
            for count, line in enumerate(lines, 2):
                if line.endswith(b"\n"):
                    results.setdefault(*self._entry(line, count))
                    whole += len(line)
            self._stream.truncate(whole)
            return results

    def record(self, shard: int, result: str) -> None:
        """Add a finished shard, and see it onto the disk."""
        entry = {"shard": shard, "crc32": _checksum(shard, result), "result": json.loads(result)}
        with blaming(self._path):
            self._append(_line(entry))

    def _append(self, line: bytes) -> None:
        while line:
            line = line[self._stream.write(line) :]
        os.fsync(self._stream.fileno())

    def _require_same_run(self, first: bytes, earlier: Sequence[bytes]) -> None:
        found = _parsed(first)
        if found.get("format") != "journal" or not first.endswith(b"\n"):
            raise InputError("not a journal; name a new file, or this run's own")
        format_of(found)  # refuses a newer version
        member(found, "settings", dict)
        if (difference := _difference(first, self._heading)) and all(
            _difference(first, it) for it in earlier
        ):
            raise InputError(f"this journal is from other settings: {difference}")

    def _entry(self, line: bytes, count: int) -> tuple[int, str]:
        entry = _parsed(line)
        shard, result = entry.get("shard"), json.dumps(entry.get("result"))
        known = type(shard) is int and 0 <= shard < self._shards
        if not known or entry.get("crc32") != _checksum(entry["shard"], result):
            raise InputError(f"line {count} is damaged; delete it to run that shard again")
        return entry["shard"], result


@contextmanager
def open_journal(path: FilePath, identity: Document, shards: int) -> Iterator[Journal]:
    """Open or create the journal of this run, and keep other runs out of it meanwhile."""
    with ExitStack() as stack:
        with blaming(path):
            if Path(path).exists() and not Path(path).is_file():
                raise InputError("a journal must be an ordinary file")
            stream = stack.enter_context(FileIO(path, "a+"))
            _lock(stream)
        yield Journal(path, stream, identity, shards)


def _lock(stream: FileIO) -> None:
    """Held until the file is closed. A lock on Windows bars reading, so it is far past the end."""
    try:
        if sys.platform == "win32":
            import msvcrt

            stream.seek(_FAR)
            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError("another run is using this journal") from None


def _heading(shards: int, identity: Document) -> bytes:
    return _line(header("journal") | {"shards": shards, "settings": identity})


def _difference(*headings: bytes) -> str:
    """The most telling way in which their heading differs from ours; empty if there is none."""
    theirs, ours = ({"shards": it.get("shards")} | it["settings"] for it in map(_parsed, headings))
    differing = [k for k in ours | theirs if k != "tool_version" and theirs.get(k) != ours.get(k)]
    if not differing:
        return ""
    key = min(differing, key=lambda key: (key != "run", key == "shards"))
    return f"{key} is {quoted(theirs.get(key), 24)} there and {quoted(ours.get(key), 24)} here"


def _line(document: Document) -> bytes:
    return json.dumps(document, default=str).encode() + b"\n"


def _parsed(line: bytes) -> Document:
    """The object on a line; empty if there is none."""
    try:
        found: Any = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}


def _checksum(shard: int, result: str) -> int:
    return zlib.crc32(f"{shard} {result}".encode())
