"""Mixed integer programs, as a kind of instance."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Any

from instances.errors import InputError, quoted, within
from instances.export.mip import mip_text, numbers_of
from instances.export.opb import opb_text
from instances.kinds.composers.mips import MipComposer
from instances.kinds.floats import Floats, Rounded, as_printed, is_long
from instances.kinds.kind import AWKWARD, HUGE, Image, Kind, Stages, changed, fewer, nearer
from instances.kinds.recognition import is_from, refusal
from instances.mip import SENSES, Mip, Row, Variable
from instances.numbers import Exact, magnitude
from instances.readers.lp import program_from_lp
from instances.readers.mps import program_from_mps
from instances.readers.opb import program_from_opb
from instances.readers.request import Request
from instances.readers.signatures import TITLES, refuse_known, solver_format
from instances.rng import Rng

_READERS = {"lp": program_from_lp, "mps": program_from_mps, "opb": program_from_opb}


class Mips(Kind):
    """The cases have whole coefficients and bounded integer variables, called x1, x2 and so on."""

    type, noun, most = Mip, "program", 2000
    suffixes = (".lp", ".mps", ".opb")

    def stages(self, seed: int, thorough: bool) -> Stages:
        rng, rounds = Rng("mips", seed), 32 if thorough else 8
        return {
            "smallest": list(_smallest()),
            "numbers": [it for number in AWKWARD for it in _around(number)],
            "random": [_drawn(size, rng) for size in (2, 3, 4, 5, 11) for _ in range(rounds)],
            "huge": [_mip([1, 1], [([1, 1], "<=", 1)], [it, it + 1]) for it in HUGE]
            + [it for number in HUGE for it in _around(number)],
            "unusual": list(_unusual()) if thorough else [],
        }

    def composer(self) -> MipComposer:
        return MipComposer()

    def smaller(self, instance: Mip) -> Iterator[Mip]:
        """Fewer rows, fewer variables, narrower ranges, then smaller numbers."""
        variables, rows, objective = instance.variables, instance.rows, instance.objective
        numbered = [it.name for it in variables] == _names(len(variables))

        def mip(
            columns: Sequence[Variable] = variables,
            lines: Sequence[Row] = rows,
            goal: Mapping[str, Exact] = objective,
        ) -> Mip:
            given = [it.name for it in columns]
            new = dict(zip(given, _names(len(given)) if numbered else given, strict=True))
            kept = [row._replace(terms=_only(row.terms, new)) for row in lines]
            rest = instance.maximise, instance.constant, instance.rounded
            return Mip(
                [it._replace(name=new[it.name]) for it in columns], kept, _only(goal, new), *rest
            )

        yield from (mip(lines=kept) for kept in fewer(rows))
        yield from map(mip, fewer(variables))
        for at, column in enumerate(variables):
            for high in (
                nearer(column.high or 0) if (column.low or 0) <= 0 < (column.high or 0) else ()
            ):
                yield mip(changed(variables, at, column._replace(high=high)))
        for at, row in enumerate(rows):
            simpler = [row._replace(right=it) for it in nearer(row.right, 0)]
            simpler += (row._replace(terms=it) for it in _plainer(row.terms))
            yield from (mip(lines=changed(rows, at, it)) for it in simpler)
        yield from (mip(goal=it) for it in _plainer(objective))

    def bulk(self, instance: Mip) -> int:
        return len(instance.variables) + sum(2 + len(row.terms) for row in instance.rows)

    def shape(self, instance: Mip) -> object:
        rows = ((it.sense, it.right, *sorted(it.terms.values())) for it in instance.rows)
        goal = instance.maximise, instance.constant, sorted(instance.objective.values())
        return Counter(it[1:] for it in instance.variables), Counter(rows), goal

    def _parsed(self, text: str, request: Request) -> Mip:
        form = request.format or solver_format(text)
        if form not in _READERS:
            if request.format:
                raise InputError(f"--format: a program is json, lp, mps or opb, not {form}")
            refuse_known(text)
            raise InputError("the file does not start as JSON, LP, MPS or OPB do; see --format")
        request.layout = TITLES[form]
        program = _READERS[form](text, request)
        return program if request.as_is else _with_floats(program, request)

    def _written(self, instance: Mip, suffix: str, comments: Iterable[str]) -> str:
        if suffix == ".opb":
            return opb_text(instance, comments)
        return mip_text(instance, suffix, comments)

    def _image(self, returned: Any, exact: Floats) -> Image:
        """A `Mip`, or a problem of PuLP 3 or 4."""
        if isinstance(returned, Mip):
            return Image(returned)
        if not is_from(returned, "pulp", "LpProblem"):
            raise refusal(returned, "a pulp.LpProblem or a Mip")
        with within("a program that cannot be used"):
            return Image(_from_pulp(returned, exact))


def _from_pulp(problem: Any, exact: Floats) -> Mip:
    def terms(expression: Any, place: str) -> dict[str, Exact]:
        pairs = ((it.name, number) for it, number in expression.items() if not _is_dummy(it))
        return {name: exact(it, f"the coefficient of {name} in {place}") for name, it in pairs}

    def bound(number: float | None, endless: float, name: str) -> Exact | None:
        return None if number in (None, endless) else exact(number, f"a bound of {name}")

    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise InputError("it has special ordered sets")
    if problem.sense not in (1, -1):
        raise InputError(f"its sense is {quoted(problem.sense)}, not LpMinimize or LpMaximize")
    variables = [
        Variable(
            column.name,
            bound(column.lowBound, -math.inf, column.name),
            bound(column.upBound, math.inf, column.name),
            _is_integer(column),
        )
        for column in problem.variables()
        if not _is_dummy(column)
    ]
    reach = _reach(variables)
    rows: list[Row] = []
    for number, row in enumerate(problem.constraints(), 1):
        name, sense = row.name or f"_C{number}", {-1: "<=", 0: "==", 1: ">="}[row.sense]
        earlier, exact.rounded = exact.rounded, False
        found = Row(terms(row, name), sense, -exact(row.constant, f"the side of {name}"), name)
        rows += _widened(found, reach) if exact.rounded else [found]
        exact.rounded |= earlier
    goal = problem.objective
    objective = {} if goal is None else terms(goal, "the objective")
    constant = 0 if goal is None else exact(goal.constant, "the objective's constant")
    return Mip(variables, rows, objective, problem.sense == -1, constant, exact.rounded)


def _with_floats(program: Mip, request: Request) -> Mip:
    """A file's program, with its printed floats read as those of a PuLP problem are."""
    if not any(map(is_long, numbers_of(program))):
        return program
    exact = Floats()

    def meant(number: Any) -> Any:
        return number and as_printed(number, exact, request)

    variables = [it._replace(low=meant(it.low), high=meant(it.high)) for it in program.variables]
    reach, rows = _reach(variables), []
    for row in program.rows:
        terms = {name: meant(it) for name, it in row.terms.items()}
        found = row._replace(terms=terms, right=meant(row.right))
        rounded = any(isinstance(it, Rounded) for it in (found.right, *terms.values()))
        rows += _widened(found, reach) if rounded else [found]
    objective = {name: meant(it) for name, it in program.objective.items()}
    constant = meant(program.constant)
    return Mip(variables, rows, objective, program.maximise, constant, exact.rounded)


def _reach(variables: Iterable[Variable]) -> dict[str, Exact]:
    """The size of each variable's larger bound, or 1."""
    return {
        name: max(magnitude(low or 0), magnitude(high or 0), 1) for name, low, high, _ in variables
    }


def _is_dummy(variable: Any) -> bool:
    """PuLP puts this variable, which is fixed at 0, into an expression that has no other."""
    return bool(variable.name == "__dummy" and variable.lowBound == variable.upBound == 0)


def _is_integer(variable: Any) -> bool:
    """PuLP 3 keeps any text as a category. It has already turned "Binary" into "Integer"."""
    if variable.cat not in ("Integer", "Continuous"):
        raise InputError(
            f"the variable {variable.name} has the category {quoted(variable.cat)}, which PuLP "
            'solves as continuous; create it with cat="Integer", "Binary" or "Continuous"'
        )
    return bool(variable.cat == "Integer")


def _widened(row: Row, reach: Mapping[str, Exact]) -> list[Row]:
    """A row with rounded numbers may miss by their error: 1/1001 + 1000/1001 is not above 1."""
    mass = magnitude(row.right) + sum(magnitude(it) * reach[name] for name, it in row.terms.items())
    error = Fraction(mass) / 2**50
    sides = (("<=", row.right + error), (">=", row.right - error))
    return [row._replace(sense=it, right=right) for it, right in sides if row.sense in (it, "==")]


def _names(count: int) -> list[str]:
    return [f"x{number + 1}" for number in range(count)]


def _only(terms: Mapping[str, Exact], new: Mapping[str, str]) -> dict[str, Exact]:
    return {new[name]: it for name, it in terms.items() if name in new}


def _plainer(terms: Mapping[str, Exact]) -> Iterator[dict[str, Exact]]:
    return ({**terms, name: less} for name, it in terms.items() for less in nearer(it, 0))


def _mip(
    highs: Sequence[int],
    rows: Sequence[tuple[Sequence[int], str, int]],
    objective: Sequence[int],
    maximise: bool = True,
    lows: Sequence[int] = (),
) -> Mip:
    names = _names(len(highs))
    variables = zip(names, lows or [0] * len(names), highs, strict=True)
    lines = ((dict(zip(names, row, strict=True)), *rest) for row, *rest in rows)
    return Mip(variables, lines, dict(zip(names, objective, strict=True)), maximise)


def _smallest() -> Iterator[Mip]:
    yield _mip([], [], [])
    single = [([1], sense, right) for sense in SENSES for right in (0, 1, 2)]
    for high, count in ((1, 0), (1, 1), (2, 0), (2, 1), (3, 1)):
        for rows, gain in product(combinations(single, count), (1, -1)):
            yield _mip([high], rows, [gain], maximise=high != 2)
    for rows, gain in product(combinations(single[:6], 2), (1, -1)):
        yield _mip([1], rows, [gain])
    for row, sense, goal in product(
        ([1, 1], [1, -1], [2, -1]), SENSES, ([1, 2], [-1, 1], [-2, -1])
    ):
        yield _mip([1, 1], [(row, sense, 1)], goal)


def _around(number: int) -> Iterator[Mip]:
    """The best solution leaves all of a row's slack, and none of it."""
    yield _mip([1, 1], [([number, 1], "<=", number)], [-1, -1])
    yield _mip([1, 1], [([number, 1], "<=", number)], [2, 1])


def _unusual() -> Iterator[Mip]:
    for high, integer, constant in product((3, None), (False, True), (0, 5)):
        variables = [("x1", 0, high, integer), ("x2", 0, 1, True)]
        for rows in ([({"x1": 2, "x2": 1}, "<=", 4)], [({"x1": 2, "x2": -1}, ">=", 1)]):
            yield from (
                Mip(variables, rows, {"x1": 1, "x2": 1}, it, constant) for it in (True, False)
            )


def _drawn(size: int, rng: Rng) -> Mip:
    """A hidden point meets the rows. Half of the programs are binary."""
    wide = size < 5 and rng.below(2)
    lows = [-rng.below(2) * wide for _ in range(size)]
    highs = [rng.between(1, 1 + 2 * wide) for _ in range(size)]
    hidden, rows = list(map(rng.between, lows, highs)), []
    for _ in range(rng.between(1, 3)):
        row, sense = [rng.between(-2, 3) for _ in hidden], rng.choice(SENSES)
        slack = rng.below(3) * {"<=": 1, ">=": -1, "==": 0}[sense]
        rows.append((row, sense, sum(a * x for a, x in zip(row, hidden, strict=True)) + slack))
    return _mip(highs, rows, [rng.between(-4, 4) for _ in hidden], not rng.below(2), lows)
