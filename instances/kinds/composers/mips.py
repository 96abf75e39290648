"""Small programs: some with no objective or no rows, with fixed variables, or far from 0."""

from collections.abc import Mapping, Sequence

from instances.kinds.composers import Composer, Draw, number_traits
from instances.mip import SENSES, Mip, Row, Variable
from instances.numbers import Exact

_RANGES = (
    *[((0, 1),)] * 4,
    ((0, 2), (0, 3)),
    ((0, 1), (0, 4), (0, 7), (0, 8)),
    ((0, 1), (0, 0), (1, 1), (2, 2)),
    ((1, 2), (2, 5), (3, 3), (10, 12)),
    ((-1, 1), (-2, 0), (-3, -1), (0, 1)),
    ((0, 1), (0, 20), (0, 100)),
)


class MipComposer(Composer):
    """The variables are x1, x2 and so on. A hidden point meets most of the rows."""

    traits = ("continuous", "unbounded", "offset", "fractional", "huge")

    def composed(self, draw: Draw) -> Mip:
        ranges, senses = (
            draw.choice(_RANGES),
            draw.choice((SENSES, SENSES, ("<=",), (">=",), ("==",))),
        )
        variables, hidden = [], {}
        for number in range(1, draw.choice((2, 3, 3, 4, 4, 5, 6, 8))):
            name, (low, high), odd = f"x{number}", draw.choice(ranges), number % 2
            hidden[name] = draw.between(low, high)
            bound = None if odd and draw.trait == "unbounded" else high
            variables.append(Variable(name, low, bound, not odd or draw.trait != "continuous"))
        numbers, rows = draw.signed_palette(), []
        for _ in range(draw.choice((0, 1, 1, 1, 2, 2, 3, 5))):
            terms, sense = _terms(list(hidden), numbers, draw), draw.choice(senses)
            slack = draw.choice((0, 0, 1, 2, 5, 40)) * {"<=": 1, ">=": -1, "==": 0}[sense]
            level = sum(coefficient * hidden[name] for name, coefficient in terms.items())
            rows.append(Row(terms, sense, level + slack + draw.choice((0,) * 8 + (1, -1))))
        objective = {} if draw.one_in(10) else _terms(list(hidden), draw.signed_palette(), draw)
        constant = draw.choice((3, -7)) if draw.trait == "offset" else 0
        return Mip(variables, rows, objective, draw.one_in(2), constant)

    def edited(self, instance: Mip, draw: Draw) -> Mip:
        if not (names := [variable.name for variable in instance.variables]):
            return self.composed(draw)
        rows, objective = list(instance.rows), instance.objective

        def changed_terms(terms: Mapping[str, Exact]) -> dict[str, Exact]:
            name = draw.choice(names)
            number = draw.changed_number(terms.get(name, 0), list(terms.values()))
            return {**terms, name: -number if draw.one_in(5) else number}

        def changed(row: Row) -> Row:
            if draw.one_in(2):
                return row._replace(terms=changed_terms(row.terms))
            sense = draw.choice((row.sense, row.sense, *SENSES))
            return row._replace(sense=sense, right=row.right + draw.between(-2, 2))

        if draw.one_in(3):
            objective = changed_terms(objective)
        else:
            rows = draw.edited(rows, lambda: changed(Row(changed_terms({}), "<=", 1)), changed)
        return Mip(instance.variables, rows, objective, instance.maximise, instance.constant)

    def traits_of(self, instance: Mip) -> set[str]:
        numbers = [it for row in instance.rows for it in (row.right, *row.terms.values())]
        found = {
            "continuous": not all(variable.integer for variable in instance.variables),
            "unbounded": any(None in variable[1:3] for variable in instance.variables),
            "offset": instance.constant,
        }
        usual = number_traits([*numbers, *instance.objective.values()]) - {"negative"}
        return usual | {trait for trait, has in found.items() if has}


def _terms(names: Sequence[str], numbers: Sequence[Exact], draw: Draw) -> dict[str, Exact]:
    dense = draw.one_in(2)
    return {name: draw.choice(numbers) for name in names if dense or draw.one_in(2)}
