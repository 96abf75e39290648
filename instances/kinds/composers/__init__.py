"""Composers make the instances of a search. Each kind has a short one.

A draw first picks a style, so that one instance is all of one sort and the next of another.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from instances.numbers import Exact, magnitude, plain
from instances.rng import Rng

T = TypeVar("T")

TRAITS = {
    "negative": "negative weights",
    "fractional": "fractions",
    "huge": "numbers past what floats hold",
    "hard-clauses": "hard clauses",
    "parallel-edges": "parallel edges",
    "continuous": "continuous variables",
    "unbounded": "variables without a bound",
    "spins": "spins",
    "offset": "a constant in the objective",
}
"""What a valid instance may have, though many reductions are not meant for it."""

SCALES = (10**5, 10**7, 10**9, 10**12, 2**53, 10**18, 10**30)
"""The sizes of the numbers that a probe for the trait `huge` goes through."""

_HUGE = 2**50
_ROUND = (8, 10, 16, 32, 50, 64, 100, 128, 256, 1000, 1024, 10**4)


class Draw(Rng):
    """The choices for one instance. It is to have the `trait`, and for `huge` that `scale`."""

    trait: str | None = None
    scale = SCALES[0]

    def one_in(self, count: int) -> bool:
        """True with that chance."""
        return not self.below(count)

    def palette(self) -> list[Exact]:
        """A few numbers from 0 on. With the trait `negative`, some are below."""
        near, other = self.choice(_ROUND) + self.between(-1, 1), self.between(2, 9)
        styles: Sequence[Sequence[Exact]] = (
            *((1,), (0, 1), (1, 2), (0, 1, 2), (1, 2, 3), range(10), range(1, 30), (other,)),
            *((1, other), (1, near), (1, near), (0, other, near), (near, near + 1)),
            (1, near, near + other),
            [other**power for power in range(4)],
            [self.between(1, near) for _ in range(5)],
        )
        numbers = list(self.choice(styles))
        if self.trait == "negative":
            numbers += [-number for number in self.shuffled(numbers)[:2]]
        elif self.trait == "fractional":
            below = self.choice((2, 3, 7, 10, 1000))
            numbers += [plain(Fraction(number, below)) for number in numbers]
        elif self.trait == "huge":
            shift = self.scale + self.below(40)
            numbers = [shift + number for number in numbers] + numbers[: self.below(2)]
        return numbers

    def signed_palette(self) -> list[Exact]:
        """For coefficients, which may as well be negative: of one sign, of both, or all 0."""
        signs = self.choice(((1,), (1,), (-1,), (-1,), *[(1, -1)] * 5, (0,)))
        return [sign * number for number in self.palette() for sign in signs]

    def changed_number(self, number: Exact, others: Sequence[Exact]) -> Exact:
        """A number close to this one or to one of the others, and not of the opposite sign."""
        sign, size = -1 if number < 0 else 1, magnitude(number)
        near = (size + 1, size - 1, size + self.between(2, 9), 2 * size, size // 2, 0, 1)
        chosen = magnitude(self.choice(others)) if others and self.one_in(3) else self.choice(near)
        return sign * max(0, min(chosen, max(size + 9, _ROUND[-1])))

    def edited(self, rows: Sequence[T], new: Callable[[], T], changed: Callable[[T], T]) -> list[T]:
        """The rows, with one added, repeated, dropped or changed; or with many of them twice."""
        edited, move = list(rows), self.below(15)
        if not rows or move < 3:
            return [*edited, new()]
        at = self.below(len(rows))
        if move < 5:
            edited.append(rows[at])
        elif move < 7:
            del edited[at]
        elif move < 11 or len(rows) > 16:
            edited[at] = changed(rows[at])
        else:
            edited += [row for row in rows if move == 11 or self.one_in(2)]
        return edited

    def places(self, count: int, frame: int) -> list[int]:
        """So many different numbers from 1 to `frame`: at random, or beside round ones."""
        marks = [mark + step for mark in (1, *_ROUND, frame - 1) for step in (0, 1)]
        likely = self.shuffled(mark for mark in marks if 0 < mark <= frame and self.one_in(2))
        return self.shuffled(
            list(dict.fromkeys([*likely, *self.shuffled(range(1, frame + 1))]))[:count]
        )


class Composer:
    """Makes instances, and edits them. `traits` are those that it can give them."""

    traits: Sequence[str] = ()

    def composed(self, draw: Draw) -> Any:
        """A new instance; None if there is no more."""
        raise NotImplementedError

    def edited(self, instance: Any, draw: Draw) -> Any:
        """An instance that differs a little from this one."""
        return self.composed(draw)

    def traits_of(self, instance: Any) -> set[str]:
        """The traits that an instance has."""
        return set()


class Reseeded(Composer):
    """The cases that other seeds give, for a problem whose instances only it can make."""

    def __init__(self, stages: Callable[[int, bool], Mapping[str, Sequence[Any]]]) -> None:
        self._stages = stages
        self._waiting: list[Any] = []

    def composed(self, draw: Draw) -> Any:
        if not self._waiting:
            stages = self._stages(draw.below(2**31), False)
            self._waiting = draw.shuffled(case for stage in stages.values() for case in stage)
        return self._waiting.pop() if self._waiting else None


def number_traits(numbers: Iterable[Exact | None]) -> set[str]:
    """Which of `negative`, `fractional` and `huge` these numbers have."""
    given = [number for number in numbers if number is not None]
    found = {
        "negative": any(number < 0 for number in given),
        "fractional": any(number.denominator != 1 for number in given),
        "huge": any(magnitude(number) >= _HUGE for number in given),
    }
    return {trait for trait, has in found.items() if has}
