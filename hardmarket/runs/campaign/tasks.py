"""What the places that run shards have in common."""

import json
from collections.abc import Callable, Generator, Iterable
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


def run_here(work: Work, tasks: Iterable[Task]) -> Finished:
    """One shard after another, in this process."""
    for number, shard in tasks:
        yield number, perform(work, shard)
