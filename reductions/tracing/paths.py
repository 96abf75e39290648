"""Go through every path that a function takes on the solutions of a model."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from exact.errors import Undecided
from exact.models.model import Path, Values
from reductions.tracing.runs import Run
from reductions.tracing.trace import Branch

if TYPE_CHECKING:
    from exact.models.arithmetic import Space

TOO_MANY = "there are too many paths to try"


class Visit(NamedTuple):
    """A run that broke no claim, and where on its path the same result would break one."""

    run: Run
    dangers: Sequence[Path] = ()


def explore(
    space: "Space",
    visit: Callable[[Values], Visit | None],
    most: int,
    visits_before_flipping: int = 0,
    extra_flips: int = 0,
) -> str | None:
    """Visit solutions until every one is on a visited path, and outside that path's dangers.

    Returns None if that was reached, and else why not. `visit` gives None to end the search. After
    `most` visits, only the known dangers are looked at.

    After `visits_before_flipping` visits, a branch that has only ever gone one way is flipped
    first. That finds a fault behind a chain of conditions, even among far more paths than can be
    tried. Up to `extra_flips` more visits go to such branches.
    """
    reason, dangers = None, list[Path]()
    met, turns = set[Branch](), list[tuple[Branch, Path]]()

    def turned() -> Values | None:
        while turns:
            branch, path = turns.pop()
            if branch not in met and (values := space.find([path])) is not None:
                return values
        return None

    for count in range(most + extra_flips + 1):
        try:
            values = turned() if visits_before_flipping <= count < most + extra_flips else None
            if values is None and (values := space.find(None if count < most else dangers)) is None:
                return reason or (TOO_MANY if count >= most and space.find() is not None else None)
        except Undecided:
            return reason or "z3 did not finish"
        if (visited := visit(values)) is None:
            return "a claim is refuted"
        run = visited.run
        reason, path = reason or run.left, list(run.path)
        dangers += ([*path, *it] for it in visited.dangers)
        space.exclude(path, unless=visited.dangers)
        if met.issuperset(run.path.values()):
            continue
        for at, (place, way) in reversed(list(enumerate(run.path.values()))):
            if (place, way) not in met:
                met.add((place, way))
                turns.append(((place, not way), [*path[:at], path[at].negated()]))
    return reason or TOO_MANY
