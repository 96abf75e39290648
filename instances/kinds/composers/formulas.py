"""Formulas of a few widths and signs, some of them a small core among many variables."""

from collections.abc import Sequence

from instances.formula import Formula
from instances.kinds.composers import Composer, Draw, number_traits
from instances.numbers import Exact

_Row = tuple[Sequence[int], Exact | None]
_WIDTHS = ((1,), (1,), (2,), (3,), (3,), (1, 2), (2, 3), (1, 2, 3), (1, 3), (0, 1, 2, 2, 3, 3, 3))
_WIDE = ((4,), (1, 4), (1, 1, 5), (2, 4, 6), (1, 1, 1, 9), (1, 2, 3, 4, 5))


class FormulaComposer(Composer):
    """The clauses have weights only if `weighted`, and at most `width` literals."""

    def __init__(self, weighted: bool, width: int | None) -> None:
        self._weighted, self._width = weighted, width
        self.traits = ("hard-clauses", "fractional", "huge") if weighted else ()

    def composed(self, draw: Draw) -> Formula:
        size = draw.choice((1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 10))
        clauses = self._core(size, draw)
        if draw.one_in(5):
            frame = draw.choice((12, 25, 70, 130, 130))
            new = [0, *draw.places(size, frame)]
            clauses = [[new[it] if it > 0 else -new[-it] for it in clause] for clause in clauses]
            if draw.one_in(2):  # the others are fixed, so that a clash with one of them shows
                others = (name for name in range(1, frame + 1) if name not in new)
                clauses += [[draw.choice((name, -name))] for name in others]
            size = frame
        weighted = self._weighted and (draw.trait is not None or draw.one_in(2))
        palette: list[Exact | None] = [*draw.palette()] if weighted else [1]
        if draw.trait == "hard-clauses":
            palette += [None] * (1 + len(palette) // 3)
        return _formula(size, [(clause, draw.choice(palette)) for clause in clauses])

    def edited(self, instance: Formula, draw: Draw) -> Formula:
        size = len(instance.variables) + (not instance.variables or draw.one_in(8))
        rows: list[_Row] = list(zip(instance.clauses, instance.weights, strict=True))
        used = sorted({abs(it) for clause in instance.clauses for it in clause} | {size})
        weights = [weight for weight in instance.weights if weight is not None]

        def literal() -> int:
            return draw.choice(used) * draw.choice((1, -1))

        def new() -> _Row:
            clause, weight = draw.choice(rows or [([0], 1)])
            return [-it for it in clause[:1] if it] if draw.one_in(2) else [literal()], weight

        def changed(row: _Row) -> _Row:
            clause, weight = draw.shuffled(row[0]), row[1]
            if instance.is_weighted and weight is not None and draw.one_in(2):
                return row[0], draw.changed_number(weight, weights)
            negated = [-it for it in clause[:1]] + clause[1:]
            return draw.choice((negated, clause[1:], [literal(), *clause][: self._width])), weight

        return _formula(size, draw.edited(rows, new, changed))

    def traits_of(self, instance: Formula) -> set[str]:
        hard = {"hard-clauses"} if None in instance.weights else set()
        return number_traits(instance.weights) | hard

    def _core(self, size: int, draw: Draw) -> list[list[int]]:
        widths = draw.choice(_WIDE if self._width is None and draw.one_in(3) else _WIDTHS)
        repeats, signs = draw.one_in(8), draw.choice(("any", "any", "any", "alike", "horn"))
        names = range(1, size + 1)

        def clause() -> list[int]:
            width, sign = draw.choice(widths), draw.choice((1, -1))
            chosen = [draw.choice(names) for _ in range(width)] if repeats else draw.shuffled(names)
            if signs == "horn":
                return [name * (-1 if at else sign) for at, name in enumerate(chosen[:width])]
            return [
                it * (sign if signs == "alike" else draw.choice((1, -1))) for it in chosen[:width]
            ]

        count = draw.between(1, draw.choice((4, 8, 14, 25)))
        if draw.one_in(3):
            pool = [clause() for _ in range(draw.between(2, 5))]
            return [draw.choice(pool) for _ in range(count)]
        clauses = [clause() for _ in range(count)]
        if draw.one_in(3):  # a hidden assignment meets them, and unit clauses fix most of it
            hidden = [name * draw.choice((1, -1)) for name in names]
            clauses = [it for it in clauses if not set(hidden).isdisjoint(it)]
            clauses += [[literal] for literal in hidden if not draw.one_in(4)]
        return draw.shuffled(clauses)


def _formula(size: int, rows: Sequence[_Row]) -> Formula:
    return Formula(size, (clause for clause, _ in rows), (weight for _, weight in rows))
