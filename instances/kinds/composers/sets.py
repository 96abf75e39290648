"""Set systems from a small pool of sets, drawn from again and again, or around a hidden cover."""

from collections.abc import Sequence

from instances.kinds.composers import Composer, Draw
from instances.sets import SetSystem


class SetComposer(Composer):
    """The elements are the numbers 1 to n."""

    def composed(self, draw: Draw) -> SetSystem:
        size = draw.choice((1, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 10, 12))
        names = range(1, size + 1)
        widths = draw.choice(((1,), (2,), (3,), (1, 2), (0, 1, 2, 3), (2, 3, 4), (1, size - 1)))
        intervals = draw.one_in(4)

        def subset() -> Sequence[int]:
            order = names[draw.below(size) :] if intervals else draw.shuffled(names)
            return order[: draw.choice(widths)]

        count = draw.between(1, draw.choice((4, 8, 14, 25)))
        pool = [subset() for _ in range(draw.choice((1, 2, 3, 5, count, count)))]
        sets = pool if len(pool) == count else [draw.choice(pool) for _ in range(count)]
        if draw.one_in(2):  # a hidden exact cover, which may lack one set
            order, width = draw.shuffled(names), draw.between(1, 4)
            sets += [order[at : at + width] for at in range(0, size, width)][draw.one_in(4) :]
        if draw.one_in(8):  # a small core among elements that one more set covers
            frame = draw.choice((25, 70, 130))
            new = draw.places(size, frame)
            sets = [[new[name - 1] for name in members] for members in sets]
            sets.append([name for name in range(1, frame + 1) if name not in new])
            size = frame
        return SetSystem(range(1, size + 1), draw.shuffled(sets))

    def edited(self, instance: SetSystem, draw: Draw) -> SetSystem:
        size = len(instance.elements) + (not instance.elements or draw.one_in(6))

        def changed(members: frozenset[int]) -> frozenset[int]:
            return members ^ {draw.between(1, size)}

        sets = draw.edited(instance.sets, lambda: changed(frozenset()), changed)
        return SetSystem(range(1, size + 1), sets)
