"""Formulas, as a kind of instance."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise, product
from typing import Any

from instances.errors import InputError, quoted, within
from instances.export.formula import dimacs_text
from instances.formula import Formula
from instances.kinds.composers.formulas import FormulaComposer
from instances.kinds.floats import Floats
from instances.kinds.kind import Image, Kind, Stages, changed, fewer, nearer
from instances.kinds.recognition import described, is_from, is_listing, refusal
from instances.readers.formula import formula_from_dimacs
from instances.readers.request import Request
from instances.rng import Rng

_Clause = Sequence[int]


class Formulas(Kind):
    """The thorough cases have weights if `weighted`. `width` limits a clause."""

    type, noun, most = Formula, "formula", 5000
    suffixes = (".cnf", ".wcnf")

    def __init__(
        self, takes_weights: bool = False, weighted: bool = False, width: int | None = None
    ) -> None:
        self.takes_weights, self.weighted, self.width = takes_weights, weighted, width

    def stages(self, seed: int, thorough: bool) -> Stages:
        rng, rounds = Rng("formulas", seed), 24 if thorough else 6
        drawn = (self._drawn(size, rng) for size in (3, 4, 5, 6, 8) for _ in range(rounds))
        groups = {
            "smallest": _smallest(),
            "extremal": sorted(_extremal(), key=_bulk),
            "random": sorted(drawn, key=_bulk),
            "large": (_planted(size, rng) for size in (12, 20, 32)),
            "unusual": (
                _weighted(size, rng) for size in (1, 2, 3, 5) * 8 if self.weighted and thorough
            ),
        }
        return {name: [it for it in found if not self._wide(it)] for name, found in groups.items()}

    def composer(self) -> FormulaComposer:
        return FormulaComposer(self.weighted, self.width)

    def smaller(self, instance: Formula) -> Iterator[Formula]:
        """Fewer clauses, fewer variables, shorter clauses, then lighter ones."""
        count = len(instance.variables)
        rows = list(zip(instance.clauses, instance.weights, strict=True))

        def formula(size: int, kept: Sequence[tuple[_Clause, Any]]) -> Formula:
            return Formula(size, (clause for clause, _ in kept), (weight for _, weight in kept))

        yield from (formula(count, kept) for kept in fewer(rows))
        for kept in fewer(instance.variables):
            new = {sign * old: sign * at for at, old in enumerate(kept, 1) for sign in (1, -1)}
            yield formula(len(kept), [([new[it] for it in c if it in new], w) for c, w in rows])
        for position, (clause, weight) in enumerate(rows):
            simpler = [(shorter, weight) for shorter in fewer(clause)]
            simpler += [(list(clause), lighter) for lighter in nearer(weight or 1)]
            yield from (formula(count, changed(rows, position, it)) for it in simpler)

    def bulk(self, instance: Formula) -> int:
        return len(instance.variables) // 4 + len(instance.clauses)

    def shape(self, instance: Formula) -> object:
        signs = (tuple(sorted(it > 0 for it in clause)) for clause in instance.clauses)
        return len(instance.variables), Counter(zip(signs, instance.weights, strict=True))

    def _parsed(self, text: str, request: Request) -> Formula:
        formula = formula_from_dimacs(text, request, weighted=self.takes_weights)
        return self.fitted(formula)  # type: ignore[no-any-return]

    def _written(self, instance: Formula, suffix: str, comments: Iterable[str]) -> str:
        return dimacs_text(instance, comments, weighted=suffix == ".wcnf")

    def fitted(self, instance: Any) -> Any:
        if instance.is_weighted and not self.takes_weights:
            raise InputError("the clauses have weights, which are for max-sat")
        if wide := self._wide(instance):
            raise InputError(f"the clause {quoted(list(wide))} has more than {self.width} literals")
        return instance

    def _image(self, returned: Any, exact: Floats) -> Image:
        """A `Formula`, a list of clauses, any formula of pysat, or a CNF of CNFgen."""
        with within("a formula that cannot be used"):
            if (formula := self._formula(returned, exact)) is not None:
                return Image(self.fitted(formula))
        raise refusal(returned, "a Formula, a list of clauses or a pysat formula")

    def _formula(self, given: Any, exact: Floats) -> Formula | None:
        if isinstance(given, Formula):
            return given
        if is_from(given, "pysat", "Formula", "CNF", "WCNF"):
            return self._from_pysat(given, exact)
        if is_from(given, "cnfgen", "CNF", "BaseCNF"):
            return _with_variables(given.number_of_variables(), Formula(None, given))
        return Formula(None, _listed(given)) if is_listing(given) else None

    def _from_pysat(self, given: Any, exact: Floats) -> Formula:
        if _has_cardinalities(given):
            raise InputError("it has native cardinality constraints; encode them as clauses")
        if is_from(given, "pysat", "CNF"):
            return _with_variables(given.nv, Formula(None, given.clauses))
        if not is_from(given, "pysat", "WCNF"):
            if self.takes_weights:
                raise InputError(
                    f"pysat's {type(given).__name__} does not say which clauses are soft; "
                    "put its clauses into a WCNF"
                )
            return Formula(None, list(given))  # as a solver reads it; `clauses` has only some
        if given.soft and not self.takes_weights:
            raise InputError("it has soft clauses, whose weights are for max-sat")
        weights = [None] * len(given.hard) + [exact(it, "a weight") for it in given.wght]
        formula = Formula(None, [*given.hard, *given.soft], weights if self.takes_weights else None)
        return _with_variables(given.nv, formula)

    def _wide(self, formula: Formula) -> _Clause | None:
        return next((it for it in formula.clauses if len(it) > (self.width or len(it))), None)

    def _drawn(self, size: int, rng: Rng) -> Formula:
        """Some can be satisfied and some cannot. Half have three literals in each clause."""
        widths = (
            (3,) if rng.below(2) else (1, 2, 2, 3, 3, *range(3, min(size, self.width or 6) + 1))
        )
        count = rng.between(size, size * 7 if len(widths) == 1 and size < 6 else size * 3)
        return Formula(size, [_clause(size, rng.choice(widths), rng) for _ in range(count)])


def _listed(clauses: Iterable[Any]) -> Iterator[Any]:
    """The clauses of a list. One of pysat's formulas can be iterated, but is no clause."""
    for position, clause in enumerate(clauses):
        if not is_listing(clause):
            raise InputError(f"clauses[{position}]: expected a list, found {described(clause)}")
        yield clause


def _has_cardinalities(formula: Any) -> bool:
    """Whether a pysat formula has them anywhere. pysat drops those of a nested `CNFPlus`."""
    seen, waiting = {id(formula)}, [formula]
    while waiting:
        fields = vars(waiting.pop())
        if fields.get("atmosts") or fields.get("atms"):
            return True
        for part in (*fields.values(), *fields.get("subformulas", ())):
            if id(part) not in seen and is_from(part, "pysat", "Formula"):
                seen.add(id(part))
                waiting.append(part)
    return False


def _with_variables(stated: int, formula: Formula) -> Formula:
    """A library may count variables that are in no clause."""
    if stated <= len(formula.variables):
        return formula
    return Formula(stated, formula.clauses, formula.weights)


def _bulk(formula: Formula) -> int:
    return len(formula.variables) + sum(map(len, formula.clauses))


def _clause(size: int, width: int, rng: Rng) -> list[int]:
    return [rng.choice((it, -it)) for it in rng.shuffled(range(1, size + 1))[:width]]


def _clauses_on(size: int) -> list[_Clause]:
    signs = product((0, 1, -1), repeat=size)
    return sorted(([s * at for at, s in enumerate(it, 1) if s] for it in signs), key=len)


def _smallest() -> Iterator[Formula]:
    """Every set of a few clauses on up to three variables; then clauses that repeat a variable."""
    for size, most in ((0, 1), (1, 3), (2, 2), (3, 1)):
        for count in range(most + 1):
            yield from (Formula(size, it) for it in combinations(_clauses_on(size), count))
    yield from (Formula(2, it) for it in combinations(_clauses_on(2)[1:], 3))
    for clauses in ([[1], [1]], [[1, -1]], [[1, 1], [-1]], [[1, 1, 2], [-2]], [[1, -1, 2], [-2]]):
        yield Formula(None, clauses)


def _extremal() -> Iterator[Formula]:
    for size in (2, 3, 4):  # no solution; and one, which is all true or all false
        full = [it for it in _clauses_on(size) if len(it) == size]
        yield from (Formula(size, it) for it in (full, full[1:], full[:-1]))
    for size in (3, 4, 5, 6, 7, 8, 12):  # a clause that just one of its literals can meet, or none
        for spared in range(size + 1) if size < 7 else (0, 1, size // 2, size):
            names = range(1, size + 1)
            yield Formula(size, [names, *([-it] for it in names if it != spared)])
    chain = [[-one, other] for one, other in pairwise(range(1, 13))]
    yield from (Formula(12, [[1], *chain, *end]) for end in ([], [[-12]]))
    yield from (Formula(size, [[1, 2, -size]]) for size in (12, 30))
    holes = [[-a, -b] for hole in (1, 2) for a, b in combinations(range(hole, 7, 2), 2)]
    yield Formula(6, [[1, 2], [3, 4], [5, 6], *holes])


def _weighted(size: int, rng: Rng) -> Formula:
    clauses = [_clause(size, rng.between(1, 3), rng) for _ in range(2 * size)]
    return Formula(size, clauses, [rng.choice((None, 1, 2, 3, 101)) for _ in clauses])


def _planted(size: int, rng: Rng) -> Formula:
    hidden = set(_clause(size, size, rng))
    drawn = (_clause(size, 3, rng) for _ in range(3 * size))
    return Formula(size, [it for it in drawn if not hidden.isdisjoint(it)])
