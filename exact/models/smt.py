"""An `Smt` as a `Model`.

Each Boolean term becomes rows, for the truth values that are asked of it. A helper variable stands
for a term where writing it out would multiply rows, as in Plaisted and Greenbaum's encoding.
"""

from collections.abc import Sequence

from exact.models.model import Condition, Model, Range, compared, literal_condition
from exact.models.ranges import ends_of, implied_ranges
from instances.numbers import Exact
from instances.smt import BOOL, INT, Smt, arguments

_Sum = dict[int, Exact]
"""A coefficient for each variable, and under 0 the constant."""
_Rows = list[list[int | Condition]]
"""All rows hold, and each has a literal or a condition that does."""

_MOST_COPIES = 64


def model_of(smt: Smt) -> Model:
    """The same solutions, with the same values."""
    return _Translation(smt).model


class _Translation:
    def __init__(self, smt: Smt) -> None:
        self._smt, self.model = smt, Model(smt.maximise)
        for name, sort in smt.variables.items():
            self.model.variable(name, None if sort == BOOL else Range(None, None, sort == INT))
        self._sums: dict[int, _Sum] = {}
        self._rows: dict[tuple[int, bool], _Rows] = {}
        self._choices: list[tuple[int, _Sum, _Sum]] = []
        self._bits: dict[int, int] = {}
        asked, uses = self._asked()
        for at, sort in enumerate(smt.sorts):
            if sort != BOOL and uses[at]:
                self._sums[at] = self._sum(at)
            for truth in sorted(asked[at]) if sort == BOOL else ():
                rows = self._stated(at, truth)
                is_copied = uses[at] > 1 and sum(map(len, rows)) > 1
                self._rows[at, truth] = [[self._implying(rows)]] if is_copied else rows
        for at in smt.assertions:
            self._require(self._rows[at, True])
        if smt.objective is not None:
            self.model.objective = {at: it for at, it in self._sums[smt.objective].items() if at}
            self.model.constant = self._sums[smt.objective].get(0, 0)
        self._bound_choices()

    def _asked(self) -> tuple[list[set[bool]], list[int]]:
        """For each term: the truth values that must be stated, and how many times it is copied."""
        smt = self._smt
        asked, uses = [set[bool]() for _ in smt.terms], [0] * len(smt.terms)
        for at in {*smt.assertions, smt.objective} - {None}:
            asked[at], uses[at] = {True}, 1  # type: ignore[index]
        for at, term in reversed(list(enumerate(smt.terms))):
            for place, part in enumerate(arguments(term) if uses[at] else ()):
                uses[part] += 1
                if term[0] == "not":
                    asked[part] |= {not it for it in asked[at]}
                elif term[0] in ("and", "or") or (term[0] == "ite" and place):
                    asked[part] |= asked[at]
                else:
                    asked[part] = {False, True}
        return asked, uses

    def _stated(self, at: int, truth: bool) -> _Rows:
        """Rows that can be met just when the term has this truth value."""
        (operator, *parts), rows = self._smt.terms[at], self._rows
        if operator == "variable":
            return [[self.model.named[parts[0]] * (1 if truth else -1)]]
        if operator == "not":
            return rows[parts[0], not truth]
        if operator in ("and", "or"):
            each = [rows[it, truth] for it in parts]
            is_conjunction = (operator == "and") == truth
            return [row for it in each for row in it] if is_conjunction else self._either(each)
        if operator == "ite":
            return self._branches(parts[0], rows[parts[1], truth], rows[parts[2], truth])
        if self._smt.sorts[parts[0]] == BOOL:
            return self._branches(parts[0], rows[parts[1], truth], rows[parts[1], not truth])
        difference = _combined((1, self._sums[parts[0]]), (-1, self._sums[parts[1]]))
        condition = _condition(difference, "==" if operator == "=" else operator)
        condition = condition if truth else condition.negated()
        return [[condition]] if condition.terms else [] if condition.holds({}) else [[]]

    def _branches(self, test: int, then: _Rows, otherwise: _Rows) -> _Rows:
        bit = self._bit(test)
        return self._either([[[-bit]], then]) + self._either([[[bit]], otherwise])

    def _either(self, options: Sequence[_Rows]) -> _Rows:
        """The rows of the longest option each get the other options as a way out."""
        if not options or not all(options):
            return [] if options else [[]]
        longest, *others = sorted(options, key=len, reverse=True)
        ways = [it for rows in others for it in self._one_row(rows)]
        if len(longest) > 1 and len(longest) * len(ways) > _MOST_COPIES:
            longest = [self._one_row(longest)]
        return [[*ways, *row] for row in longest]

    def _one_row(self, rows: _Rows) -> list[int | Condition]:
        return rows[0] if len(rows) == 1 else [self._implying(rows)]

    def _implying(self, rows: _Rows) -> int:
        """A helper that can be 1 only where the rows hold."""
        helper = self.model.variable()
        self._require([[-helper, *row] for row in rows])
        return helper

    def _bit(self, at: int) -> int:
        """A literal that is true just when the term is."""
        if at not in self._bits:
            match self._rows[at, True], self._rows[at, False]:
                case [[int(literal)]], [[int(opposite)]] if literal == -opposite:
                    self._bits[at] = literal
                case true, false:
                    helper = self._bits[at] = self._implying(true)
                    self._require([[helper, *row] for row in false])
        return self._bits[at]

    def _sum(self, at: int) -> _Sum:
        (operator, *parts), sums, model = self._smt.terms[at], self._sums, self.model
        if operator in ("variable", "number"):
            return {0: parts[0]} if operator == "number" else {model.named[parts[0]]: 1}
        if operator == "+":
            return _combined(*((1, sums[it]) for it in parts))
        if operator == "*":
            return _combined((parts[0], sums[parts[1]]))
        if operator == "to_int":
            floor = model.variable(within=Range(None, None, integer=True))
            excess = _combined((1, {floor: 1}), (-1, sums[parts[0]]))
            short = _combined((-1, excess), (-1, {0: 1}))
            self._require([[_condition(excess, "<=")], [_condition(short, "<")]])
            return {floor: 1}
        bit, then, otherwise = self._bit(parts[0]), sums[parts[1]], sums[parts[2]]
        if (step := _combined((1, then), (-1, otherwise))).keys() <= {0}:
            taken: _Sum = {bit: 1} if bit > 0 else {0: 1, -bit: -1}
            return _combined((1, otherwise), (step.get(0, 0), taken))
        chosen = model.variable(within=Range(None, None, self._smt.sorts[at] == INT))
        for way_out, branch in ((-bit, then), (bit, otherwise)):
            self._require([[way_out, _condition(_combined((1, {chosen: 1}), (-1, branch)), "==")]])
        self._choices.append((chosen, then, otherwise))
        return {chosen: 1}

    def _require(self, rows: _Rows) -> None:
        for row in rows:
            if all(isinstance(it, int) for it in row):
                self.model.clauses.append(row)  # type: ignore[arg-type]
            else:
                each = [literal_condition(it) if isinstance(it, int) else it for it in row]
                self.model.rows.append(each)

    def _bound_choices(self) -> None:
        """A choice lies between its branches, which no single one of its rows says."""
        ranges = implied_ranges(self.model) if self._choices else {}
        for chosen, *branches in self._choices:
            ends = [ends_of(_condition(it, "<="), ranges) for it in branches]
            lows, highs = [it[0] for it in ends], [it[1] for it in ends]
            low = None if None in lows else min(it for it in lows if it is not None)
            high = None if None in highs else max(it for it in highs if it is not None)
            ranges[chosen] = self.model.ranges[chosen] = Range(low, high, ranges[chosen].integer)


def _combined(*multiples: tuple[Exact, _Sum]) -> _Sum:
    total: _Sum = {}
    for factor, terms in multiples:
        for at, coefficient in terms.items():
            total[at] = total.get(at, 0) + factor * coefficient
    return {at: it for at, it in total.items() if it}


def _condition(total: _Sum, relation: str) -> Condition:
    return compared({at: it for at, it in total.items() if at}, relation, -total.get(0, 0))
