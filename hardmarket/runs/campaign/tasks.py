"""What the places that run shards have in common."""

import json
import pickle
from collections.abc import Callable, Generator, Iterable
from functools import lru_cache
from typing import Any

from instances.jsontext import Document

Work = Callable[[Any], Document]
Task = tuple[int, Any]
"""A shard with its number."""
Finished = Generator[tuple[int, str], None, None]
"""Shards' numbers with their results, in any order. Closing it stops the work."""


def perform(work: Work, shard: Any) -> str:
    """The result as JSON text, so that it reads the same from a worker, a journal or here."""
    return json.dumps(work(shard), default=str)


@lru_cache(maxsize=1)
def opened(work: bytes) -> Work:
    """A run's pickled work. A worker opens it once, and so keeps what it has worked out."""
    return pickle.loads(work)  # type: ignore[no-any-return]


def run_here(work: Work, tasks: Iterable[Task]) -> Finished:
    """One shard after another, in this process."""
    for number, shard in tasks:
        yield number, perform(work, shard)
