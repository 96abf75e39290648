"""Running independent shards of work."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from instances.jsontext import Document

S = TypeVar("S")


@dataclass(frozen=True)
class Campaign:
    """Where and how shards run. Results never depend on it."""


def run_shards(
    work: Callable[[S], Document],
    shards: Sequence[S],
    identity: Document,
    campaign: Campaign | None,
) -> Iterator[Document]:
    """`work(shard)` for each shard, in order; with no campaign, in this process.

    `identity` holds every setting that the results depend on.
    """
    yield from map(work, shards)
