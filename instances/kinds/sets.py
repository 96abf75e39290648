"""Set systems, as a kind of instance."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from instances.kinds.composers.sets import SetComposer
from instances.kinds.kind import Kind, Stages, changed, fewer
from instances.readers.request import Request
from instances.readers.set_cover import system_from_or_library
from instances.rng import Rng
from instances.sets import SetSystem


class SetSystems(Kind):
    """The cases' elements are the numbers 1 to n."""

    type, noun, unit, most = SetSystem, "set system", "sets", 5000

    def stages(self, seed: int, thorough: bool) -> Stages:
        rng, rounds = Rng("sets", seed), 24 if thorough else 6
        return {
            "smallest": list(_smallest()),
            "extremal": sorted(_extremal(), key=lambda it: len(it.elements) + len(it.sets)),
            "random": [
                _drawn(n, rng.below(2), rng) for n in (4, 5, 6, 8, 11) for _ in range(rounds)
            ],
            "large": [_drawn(size, True, rng) for size in (14, 20, 30)],
        }

    def composer(self) -> SetComposer:
        return SetComposer()

    def smaller(self, instance: SetSystem) -> Iterator[SetSystem]:
        """Fewer sets, fewer elements, then smaller sets."""
        elements, sets = instance.elements, instance.sets
        numbered = elements == tuple(range(1, len(elements) + 1))
        yield from (SetSystem(elements, kept) for kept in fewer(sets))
        for kept in fewer(elements):
            new = {it: number if numbered else it for number, it in enumerate(kept, 1)}
            yield SetSystem(new.values(), ([new[it] for it in row if it in new] for row in sets))
        for position, members in enumerate(sets):
            for dropped in filter(members.__contains__, elements):
                yield SetSystem(elements, changed(sets, position, members - {dropped}))

    def parts(self, instance: SetSystem) -> range:
        return range(len(instance.sets))

    def shape(self, instance: SetSystem) -> object:
        return sorted(map(len, instance.sets)), sorted(map(len, instance.holders.values()))

    def _parsed(self, text: str, request: Request) -> SetSystem:
        return system_from_or_library(text, request)


def _system(size: int, sets: Iterable[Iterable[int]]) -> SetSystem:
    return SetSystem(range(1, size + 1), sets)


def _smallest() -> Iterator[SetSystem]:
    """Every family of up to three different sets on up to three elements; and equal sets."""
    for size in range(4):
        subsets = [it for n in range(size + 1) for it in combinations(range(1, size + 1), n)]
        yield from (_system(size, it) for count in range(4) for it in combinations(subsets, count))
    yield from (_system(1, [[1], [1]]), _system(2, [[1], [1], [2]]))


def _extremal() -> Iterator[SetSystem]:
    for size in (4, 5, 11, 12):
        names = range(1, size + 1)
        yield _system(size, [names])
        yield _system(size, ([it] for it in names))
        yield _system(size, ([it, it % size + 1] for it in names))
        yield _system(size, ([1, it] for it in names[1:]))
    yield from (_system(size, combinations(range(1, size + 1), 2)) for size in (4, 5))


def _drawn(size: int, planted: int, rng: Rng) -> SetSystem:
    """A planted system has a hidden exact cover among its sets."""
    names = rng.shuffled(range(1, size + 1))
    hidden = [names[at : at + 3] for at in range(0, size, 3)] if planted else []
    others = (rng.shuffled(names)[: rng.between(1, 4)] for _ in range(size - len(hidden) + 1))
    return _system(size, rng.shuffled([*hidden, *others]))
