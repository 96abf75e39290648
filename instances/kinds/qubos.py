"""QUBOs and Ising models, as a kind of instance."""

from collections import ChainMap, UserDict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, combinations_with_replacement, product
from numbers import Number
from types import MappingProxyType
from typing import Any

from instances.errors import InputError, quoted
from instances.export.qubo import qubo_text
from instances.frozen import labels
from instances.kinds.composers.qubos import QuboComposer
from instances.kinds.floats import Floats, as_printed, is_long
from instances.kinds.kind import AWKWARD, HUGE, Image, Kind, Stages, fewer, nearer
from instances.kinds.recognition import is_array, is_from, refusal
from instances.numbers import Exact
from instances.qubo import Pair, Qubo
from instances.readers.qubo import qubo_from_qbsolv
from instances.readers.request import Request
from instances.rng import Rng

_Terms = Iterable[tuple[Any, Any]]
_FORMS = "a dictionary, a square array or a dimod model"


class Qubos(Kind):
    """The cases' variables are "1" to "n"."""

    type, noun, most = Qubo, "QUBO", 200
    suffixes = (".qubo",)

    def stages(self, seed: int, thorough: bool) -> Stages:
        rng, rounds = Rng("qubos", seed), 24 if thorough else 6
        small = (
            (n, it) for n in range(3) for it in product((0, -1, 1, 2), repeat=n * (n + 1) // 2)
        )
        return {
            "smallest": [_qubo(*it) for it in small],
            "numbers": [_qubo(2, [-it, it + 1, -1]) for it in AWKWARD],
            "extremal": [_one_hot(size) for size in (3, 5, 12)] + [_qubo(5, [0] * 15)],
            "random": [_drawn(size, rng) for size in (3, 4, 5, 7, 11) for _ in range(rounds)],
            "huge": [_qubo(2, row) for it in HUGE for row in ([-1, it, -2], [it, -it - 2, 1])],
            "large": [_drawn(size, rng) for size in (14, 18)],
            "unusual": [
                Qubo(_drawn(size, rng), offset, spin)
                for size, offset, spin in product((1, 2, 3, 5), (0, 3), (False, True))
                if thorough
            ],
        }

    def composer(self) -> QuboComposer:
        return QuboComposer()

    def smaller(self, instance: Qubo) -> Iterator[Qubo]:
        """Fewer variables, then smaller coefficients."""

        def qubo(terms: Mapping[Pair, Exact]) -> Qubo:
            return Qubo(terms, instance.offset, instance.spin, instance.rounded)

        for kept in fewer(instance.variables):
            new = {name: str(number) for number, name in enumerate(kept, 1)}
            rows = ((pair, it) for pair, it in instance.items() if new.keys() >= set(pair))
            yield qubo({(new[one], new[other]): it for (one, other), it in rows})
        for pair, coefficient in instance.items():
            yield from (qubo({**instance, pair: it}) for it in nearer(coefficient, 0))

    def bulk(self, instance: Qubo) -> int:
        return len(instance.terms)

    def shape(self, instance: Qubo) -> object:
        terms = sorted((one == other, it) for (one, other), it in instance.items())
        return terms, instance.offset, instance.spin

    def _parsed(self, text: str, request: Request) -> Qubo:
        qubo = qubo_from_qbsolv(text, request)
        if request.as_is or not any(map(is_long, qubo.values())):
            return qubo
        exact = Floats()
        terms = {pair: as_printed(it, exact, request) for pair, it in qubo.items()}
        return Qubo(terms, qubo.offset, rounded=exact.rounded)

    def _written(self, instance: Qubo, suffix: str, comments: Iterable[str]) -> str:
        return qubo_text(instance, comments)

    def _image(self, returned: Any, exact: Floats) -> Image:
        """A `Qubo`, a dictionary, a square array, a dimod model, (Q, offset) or (h, J)."""
        if isinstance(returned, Qubo):
            return Image(returned)
        terms, offset, spin = _parts(returned)
        rows = list(terms)
        names = list(dict.fromkeys(name for pair, _ in rows for name in pair))
        ours = dict(zip(names, labels(names), strict=True))
        try:
            constant = exact(offset, "the offset")
            found = [((ours[u], ours[v]), exact(it, _Term(u, v))) for (u, v), it in rows]
        except InputError as error:
            raise InputError(f"a QUBO in which {error}") from None
        theirs = {label: name for name, label in ours.items()}
        return Image(
            Qubo(found, constant, spin, exact.rounded or _has_rounded_qubo(returned)), theirs
        )


class _Term:
    """Names a term in a message, and costs nothing until then."""

    def __init__(self, *names: Hashable) -> None:
        self._names = names

    def __str__(self) -> str:
        return f"the coefficient of {quoted(self._names)}"


def _parts(given: Any) -> tuple[_Terms, Any, bool]:
    """The terms, the offset, and whether the variables are spins."""
    if isinstance(given, Qubo):
        return given.items(), given.offset, given.spin
    if is_from(given, "dimod", "BinaryQuadraticModel"):
        linear = [((name, name), it) for name, it in given.linear.items()]
        return [*linear, *given.quadratic.items()], given.offset, given.vartype.name == "SPIN"
    if is_from(given, "dimod", "QuadraticModel", "ConstrainedQuadraticModel", "BinaryPolynomial"):
        raise refusal(given, "a BinaryQuadraticModel")
    if is_from(given, "scipy", "sparray", "spmatrix"):  # of which one sort is a dictionary
        return _entries(given, sparse=True), 0, False
    if isinstance(given, dict | MappingProxyType | ChainMap | UserDict):
        pairs = {key: key * 2 for key in given if isinstance(key, tuple) and len(key) == 1}
        terms = ((pairs.get(key, key), it) for key, it in given.items() if key != ())
        spin = is_from(given, "qubovert", "PUSOMatrix")  # a dictionary too, but of spins
        return _pairs(terms), given.get((), 0), spin
    if isinstance(given, tuple) and len(given) in (2, 3) and isinstance(given[1], Mapping):
        return _ising(*given[:2]), sum(given[2:]), True
    if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], Number):
        inner, offset, spin = _parts(given[0])
        return inner, offset + given[1], spin
    return _entries(given), 0, False


def _has_rounded_qubo(given: Any) -> bool:
    while isinstance(given, tuple) and given:  # (Q, offset)
        given = given[0]
    return isinstance(given, Qubo) and given.rounded


def _ising(fields: Any, couplings: Mapping[Any, Any]) -> _Terms:
    if not isinstance(fields, Mapping | list | tuple) and not is_from(fields, "numpy", "ndarray"):
        raise InputError(f"an Ising model whose h is {refusal(fields, 'a dictionary or a list')}")
    if any(one == other for (one, other), _ in _pairs(couplings.items())):
        raise InputError("an Ising model that couples a spin with itself")
    linear = fields.items() if isinstance(fields, Mapping) else enumerate(fields)
    return [*(((name, name), it) for name, it in linear), *couplings.items()]


def _pairs(terms: _Terms) -> _Terms:
    for key, _ in (listed := list(terms)):
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"a dictionary with the key {quoted(key)}, not a pair of names")
    return listed


def _entries(given: Any, *, sparse: bool = False) -> _Terms:
    """The energy of a matrix Q is xᵀQx, so both triangles count."""
    rows = given
    if sparse or is_array(given):
        if len(given.shape) == 2 and (size := given.shape[0]) == given.shape[1]:
            if size > 10 * (Qubos.most or 0):  # far too large to solve, or to go through
                return [((at, at), 0) for at in range(size)]
        elif sparse:
            raise refusal(given, _FORMS)
        rows = (given.toarray() if sparse else given).tolist()
    if not isinstance(rows, list | tuple) or not all(
        isinstance(row, list | tuple) and len(row) == len(rows) for row in rows
    ):
        raise refusal(given, _FORMS)
    diagonal = [((at, at), row[at]) for at, row in enumerate(rows)]
    places = product(range(len(rows)), repeat=2)
    return diagonal + [((i, j), rows[i][j]) for i, j in places if i != j and rows[i][j] != 0]


def _qubo(size: int, coefficients: Sequence[int]) -> Qubo:
    pairs = combinations_with_replacement(map(str, range(1, size + 1)), 2)
    rows = zip(pairs, coefficients, strict=True)
    return Qubo(sorted((it for it in rows if it[1] or it[0][0] == it[0][1]), key=_linear_first))


def _linear_first(row: tuple[Pair, int]) -> bool:
    return row[0][0] != row[0][1]


def _one_hot(size: int) -> Qubo:
    names = list(map(str, range(1, size + 1)))
    return Qubo({(it, it): -1 for it in names} | dict.fromkeys(combinations(names, 2), 2))


def _drawn(size: int, rng: Rng) -> Qubo:
    count = size * (size + 1) // 2
    return _qubo(size, [rng.between(-5, 5) * (rng.below(size) < 4) for _ in range(count)])
