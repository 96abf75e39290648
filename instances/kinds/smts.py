"""Constraints over Booleans and linear arithmetic, as a kind of instance."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from instances.errors import InputError
from instances.export.notation import commented
from instances.kinds.floats import Floats
from instances.kinds.kind import Image, Kind, Stages, changed, fewer, nearer
from instances.kinds.recognition import is_from, is_listing, refusal
from instances.readers.request import Request
from instances.readers.signatures import refuse_known
from instances.rng import Rng
from instances.smt import BOOL, INT, REAL, Smt, Term, arguments


def smt_from_z3(model: object) -> Smt:
    """A z3 `Solver` or `Optimize`, a list of z3's terms, or SMT-LIB text, as an `Smt`.

    What lies outside Booleans and linear arithmetic is an InputError that names it.

    >>> import hardmarket as hm
    >>> third = hm.smt_from_z3("(declare-const x Real) (assert (<= (* 3 x) 1)) (maximize x)")
    >>> hm.source_problem("omt").solve(third).answer
    {'x': Fraction(1, 3)}
    """
    from instances.readers.smtlib import smt_from

    return smt_from(model)


class Smts(Kind):
    """The instances have an objective only if `optimised`."""

    type, noun, most = Smt, "model", 5000
    suffixes = (".smt2",)

    def __init__(self, optimised: bool = True) -> None:
        self.optimised = optimised

    def stages(self, seed: int, thorough: bool) -> Stages:
        rng, rounds = Rng("smts", seed), 48 if thorough else 16
        drawn = [self._drawn(size, rng) for size in (1, 2, 3, 4, 6) for _ in range(rounds)]
        return {"smallest": [Smt({}), Smt({}, [("or",)], [0])], "random": drawn}

    def smaller(self, instance: Smt) -> Iterator[Smt]:
        """Fewer assertions, then smaller numbers."""
        variables, terms, assertions = instance.variables, instance.terms, instance.assertions
        goal = instance.objective, instance.maximise
        yield from (_pruned(Smt(variables, terms, it, *goal)) for it in fewer(assertions))
        for at, term in enumerate(terms):
            for less in nearer(term[1], 0) if term[0] in ("number", "*") else ():
                simpler = changed(terms, at, (term[0], less, *term[2:]))
                yield Smt(variables, simpler, assertions, *goal)

    def parts(self, instance: Smt) -> Sequence[str]:
        return list(instance.variables)

    def bulk(self, instance: Smt) -> int:
        """z3's Python interface takes long to make each term."""
        return 3 * len(instance.terms)

    def shape(self, instance: Smt) -> object:
        """Terms are left out, since how many of them are shared depends on the order of a sum."""
        numbers = {it[1] for it in instance.terms if it[0] == "number"}
        return Counter(instance.variables.values()), len(instance.assertions), numbers

    def _parsed(self, text: str, request: Request) -> Smt:
        if request.format is not None:
            raise InputError(f"--format: these files are SMT-LIB or JSON, not {request.format}")
        if not text.lstrip().startswith(("(", ";")):
            refuse_known(text)
        return self.fitted(smt_from_z3(text))  # type: ignore[no-any-return]

    def _written(self, instance: Smt, suffix: str, comments: Iterable[str]) -> str:
        return "\n".join([*commented(";", comments), instance.to_smtlib()])

    def fitted(self, instance: Any) -> Any:
        if instance.objective is not None and not self.optimised:
            raise InputError("it has an objective, which is for omt")
        return instance

    def _image(self, returned: Any, exact: Floats) -> Image:
        """An `Smt`, or whatever `smt_from_z3` takes."""
        of_z3 = is_from(returned, "z3", "Solver", "Optimize", "ExprRef", "AstVector")
        is_text = isinstance(returned, str) and ("(" in returned or not returned.strip())
        if not (of_z3 or is_text or isinstance(returned, Smt) or is_listing(returned)):
            raise refusal(returned, "a z3 Solver or Optimize, a list of terms or SMT-LIB text")
        try:
            return Image(self.fitted(smt_from_z3(returned)))
        except InputError as error:
            raise type(error)(f"a model that cannot be used: {error}") from None

    def _drawn(self, size: int, rng: Rng) -> Smt:
        """Numbers lie from 0 to 3, and under an objective none is compared strictly."""
        variables = {f"x{at + 1}": rng.choice((BOOL, INT, REAL)) for at in range(size)}
        terms: list[Term] = [("variable", name) for name in variables]

        def add(*term: Any) -> int:
            terms.append(term)
            return len(terms) - 1

        def total(count: int) -> int:
            chosen = rng.shuffled(numbers)[:count]
            return add("+", *[add("*", rng.choice((-2, -1, 1, 3)), it) for it in chosen])

        def comparison() -> int:
            relation = rng.choice(("<=", "=") if self.optimised else ("<=", "=", "<"))
            return add(relation, total(2), add("number", rng.between(-2, 4)))

        zero, one, three = (add("number", it) for it in (0, 1, 3))
        sorts = list(enumerate(variables.values()))
        numbers = [add("ite", at, one, zero) if it == BOOL else at for at, it in sorts]
        ends = (pair for at, it in sorts if it != BOOL for pair in ((zero, at), (at, three)))
        bounds = add("and", *[add("<=", *it) for it in ends])
        widths = [rng.between(1, 2) for _ in range(rng.between(1, size + 1))]
        rows = [add("or", *[comparison() for _ in range(it)]) for it in widths]
        goal = (total(size), not rng.below(2)) if self.optimised else (None, False)
        return _pruned(Smt(variables, terms, [bounds, *rows], *goal))


def _pruned(smt: Smt) -> Smt:
    """Without the terms and variables that nothing uses."""
    used = {*smt.assertions, *([] if smt.objective is None else [smt.objective])}
    for at in reversed(range(len(smt.terms))):
        if at in used:
            used.update(arguments(smt.terms[at]))
    new = {old: at for at, old in enumerate(sorted(used))}
    kept = [smt.terms[old] for old in new]
    terms = [(*it[: len(it) - len(arguments(it))], *map(new.get, arguments(it))) for it in kept]
    names = {it[1] for it in terms if it[0] == "variable"}
    variables = {name: sort for name, sort in smt.variables.items() if name in names}
    objective = None if smt.objective is None else new[smt.objective]
    return Smt(variables, terms, [new[at] for at in smt.assertions], objective, smt.maximise)
