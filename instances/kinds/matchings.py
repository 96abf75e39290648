"""Sets of triplets, as a kind of instance."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import Any, Unpack

from instances.conflict_graph import disjoint_union
from instances.documents import instance_from
from instances.errors import InputError
from instances.examples import k4, prism
from instances.files import FilePath, expect, read_instances, read_matching
from instances.generators.exhaustive import connected_instances
from instances.generators.random_matching import random_matching
from instances.jsontext import Document
from instances.kinds.composers.matchings import MatchingComposer
from instances.kinds.kind import Kind, Stages, thinned
from instances.matching import MatchingInstance
from instances.readers.request import ReadOptions
from instances.rng import Rng


class Matchings(Kind):
    """The cases are 3D-2-Matching: each element is in two triplets."""

    type, unit = MatchingInstance, "triplets"

    def stages(self, seed: int, thorough: bool) -> Stages:
        """The census; unions, which bring a lost match close to the optimum; shuffled ones."""
        unions = ([k4()] * 2, [k4(), prism()], [k4()] * 12, [prism()] * 8)
        each = 8 if thorough else 2
        seeds = (Rng("own", index, seed).below(10**9) for index in range(14 * each))
        return {
            "census": [
                it for size in range(4, 13 if thorough else 11, 2) for it in census_of(size)
            ],
            "unions": list(map(disjoint_union, unions)),
            "random-3d2m": [random_matching(4 + n // each * 2, it) for n, it in enumerate(seeds)],
        }

    def composer(self) -> MatchingComposer:
        return MatchingComposer()

    def smaller(self, instance: MatchingInstance) -> Iterator[MatchingInstance]:
        """The census, then components, then fewer triplets. 3D-2-Matching stays that."""
        size = len(instance.triplets)
        for smaller in range(4, min(size, 9), 2):
            yield from census_of(smaller)
        if not instance.is_3d2m:
            yield from map(instance.restricted, thinned(range(size)))
            return
        if len(parts := instance.components()) > 1:
            yield from (instance.restricted(sorted(part)) for part in sorted(parts, key=len))
            for kept in thinned(parts):
                yield instance.restricted(sorted(position for part in kept for position in part))
        for pair in dict.fromkeys(instance.holders.values()) if size > 4 else ():
            with suppress(InputError):  # closing the gap may repeat a triplet
                yield _without_pair(instance, *pair)

    def parts(self, instance: MatchingInstance) -> range:
        return range(len(instance.triplets))

    def from_json(self, document: Document) -> MatchingInstance:
        return expect(instance_from(document), MatchingInstance)

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> MatchingInstance:
        return read_matching(path, **options)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Any]:
        return read_instances(path, **options)


@cache
def census_of(size: int) -> tuple[MatchingInstance, ...]:
    """Every connected 3D-2-Matching instance of this size, up to renaming."""
    return tuple(found.instance for found in connected_instances(size))


def _without_pair(instance: MatchingInstance, one: int, other: int) -> MatchingInstance:
    """Drop two triplets, and in each set make one element of the two that they leave behind."""
    kept, merged = instance.triplets[one], instance.triplets[other]
    return MatchingInstance(
        [kept[column] if label == merged[column] else label for column, label in enumerate(triplet)]
        for position, triplet in enumerate(instance.triplets)
        if position not in (one, other)
    )
