"""Buyers and goods that only sum up the others, such as the margins of a pivot table.

Two signs count: a name such as "Total", and arithmetic that holds throughout. Both together settle
it. Arithmetic alone is refused if it is too good to be chance, and is otherwise only reported.

Too good means odds below 1 in 1,000. A column or a last row that has the name and does not add up
is refused. A row and a column of sums that share any one name have both signs.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from math import fsum, isclose, prod
from typing import NamedTuple

from instances.errors import quoted
from instances.numbers import ZERO
from instances.readers import headers
from instances.readers.request import Request

Line = Mapping[str, Fraction]
"""A buyer's values by good, or a good's by buyer."""

_ROUNDING = 1e-3  # how far a sum or a mean with decimals may be off
_BEYOND_CHANCE = 1e-3
_RAREST = 500  # one line alone is never beyond chance
_HUGE = Fraction(10**200)
_BUDGET = ""  # as a key among goods, none of which has this name


class Suspect(NamedTuple):
    """A buyer or a good that may sum up the others.

    `chance` is how likely honest numbers are to fit as well as these, or None if these do not fit.
    """

    role: str
    name: str
    chance: float | None

    @property
    def adds_up(self) -> bool:
        """Whether the numbers fit, and not just because they are all alike."""
        return self.chance is not None and self.chance < 1


def suspects(values: Mapping[str, Line], goods: list[str], budgets: Line) -> list[Suspect]:
    """The buyers and goods that are named like a total, or are the sum or mean of the others."""

    def columns() -> Iterator[tuple[str, Line]]:
        for good in goods[:3]:  # these mostly decide
            yield good, {buyer: row[good] for buyer, row in values.items() if good in row}
        rest: dict[str, dict[str, Fraction]] = {good: {} for good in goods[3:]}
        for buyer, row in values.items():
            for good in row.keys() & rest.keys():
                rest[good][buyer] = row[good]
        yield from rest.items()

    found = []
    for name, others in _candidates(goods, values.items):
        funded = ((it, {_BUDGET: budgets.get(it, ZERO), **row}) for it, row in values.items())
        chance = _fit(name, others, values.items())
        if budgets and not chance:
            chance = _fit(name, others | {_BUDGET}, funded)
        found.append(Suspect("good", name, chance))
    for name, others in _candidates(list(values), columns):
        chance = _fit(name, others, columns())
        chance = chance and chance * (_fit(name, others, [(_BUDGET, budgets)]) or 1)
        found.append(Suspect("buyer", name, chance))
    return [it for it in found if it.chance or headers.hints_at_total(it.name)]


def is_total(
    suspect: Suspect, found: list[Suspect], place: str, skip: str, request: Request, *, last: bool
) -> bool:
    """Whether to leave the suspect out, as the option `skip` would. A strong doubt is refused."""
    role, name, chance = suspect
    across = [it for it in found if it.role != role]
    twins = [it for it in across if it.name == name]  # margins have one name, whatever it is
    named, what = headers.hints_at_total(name), f"{place}: {role} {quoted(name)}"
    if (named or twins) and any(it.adds_up for it in (suspect, *twins)):
        request.notes.append(f"{what} sums up the others, and is left out; --as-is keeps it")
        return True
    rare = suspect.adds_up and prod(it.chance or 1 for it in (suspect, *across)) < _BEYOND_CHANCE
    usual = headers.is_total(name) and (last or role == "good")
    sure = bool(rare or usual or (named and (twins or chance)))
    if sure or named or suspect.adds_up:
        request.doubt(f"{what} may sum up the others", f"a {role}", skip, sure=sure)
    return False


def _candidates(
    names: list[str], lines: Callable[[], Iterable[tuple[str, Line]]]
) -> Iterator[tuple[str, set[str]]]:
    """Those named like totals, the first, the last and the largest; each with the others."""
    named = [it for it in names if headers.hints_at_total(it)]
    line = next((it for _, it in lines() if any(it.values())), {})
    largest = [max(line, key=line.__getitem__)] if line else []
    for name in dict.fromkeys([*named[:3], *named[-3:], *names[:1], *names[-1:], *largest]):
        if others := set(names).difference(named, [name]):
            yield name, others


def _fit(name: str, others: set[str], lines: Iterable[tuple[str, Line]]) -> float | None:
    """How likely it is that `name` is the others' sum in every line, or their mean. None if not so.

    A mean may be over all the others, those that the line has, or those that are not 0.
    """
    rules, shapes, used = {"sum", "all", "given", "positive"}, set[frozenset[Fraction]](), False
    for label, line in lines:
        if label == name or headers.hints_at_total(label):
            continue
        figure, parts = line.get(name, ZERO), [it for key, it in line.items() if key in others]
        positive = [it for it in parts if it]
        stated, total = float(min(figure, _HUGE)), fsum(min(it, _HUGE) for it in positive)
        slack = 1e-12 if all(it.denominator == 1 for it in (figure, *positive)) else _ROUNDING
        divisors = {"sum": 1, "all": len(others), "given": len(parts), "positive": len(positive)}
        rules = {it for it in rules if isclose(stated, total / (divisors[it] or 1), rel_tol=slack)}
        if not rules:
            return None
        used = used or bool(figure)
        if len(shapes) < 20 and len(positive) > 1 and set(positive) != {figure}:
            top = max(figure, *positive)  # 10 + 20 = 30 is no more surprising than 1 + 2 = 3
            shapes.add(frozenset(it / top for it in (figure, *positive)))
    odds = (min(max(it.denominator for it in shape), _RAREST) for shape in shapes)
    return 1 / prod(odds) if used else None
