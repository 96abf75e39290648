"""QUBOs and Ising models, as a kind of instance."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, combinations_with_replacement, product
from numbers import Number
from typing import Any

from hardmarket.kinds.floats import Floats
from hardmarket.kinds.kind import AWKWARD, HUGE, Image, Kind, Stages, fewer, nearer
from instances.errors import InputError, quoted
from instances.frozen import labels
from instances.numbers import Exact
from instances.qubo import Pair, Qubo
from instances.rng import Rng

_Terms = Iterable[tuple[Any, Any]]


class Qubos(Kind):
    """The cases' variables are "1" to "n"."""

    type, noun, most = Qubo, "QUBO", 200
    unusual = "an offset or spins"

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

    def size(self, instance: Qubo) -> int:
        return len(instance.variables)

    def image(self, returned: Any) -> Image:
        """A `Qubo`, a dictionary, a square array, a dimod model, (Q, offset) or (h, J)."""
        if isinstance(returned, Qubo):
            return Image(returned)
        terms, offset, spin = _parts(returned)
        exact, rows = Floats(), list(terms)
        names = list(dict.fromkeys(name for pair, _ in rows for name in pair))
        ours = dict(zip(names, labels(names), strict=True))
        try:
            constant = exact(offset, "the offset")
            found = [((ours[u], ours[v]), exact(it, _Term(u, v))) for (u, v), it in rows]
        except InputError as error:
            raise InputError(f"a QUBO in which {error}") from None
        theirs = {label: name for name, label in ours.items()}
        return Image(Qubo(found, constant, spin, exact.rounded), theirs)


class _Term:
    """Names a term in a message, and costs nothing until then."""

    def __init__(self, *names: Hashable) -> None:
        self._names = names

    def __str__(self) -> str:
        return f"the coefficient of {quoted(self._names)}"


def _parts(given: Any) -> tuple[_Terms, Any, bool]:
    """The terms, the offset, and whether the variables are spins."""
    if hasattr(given, "quadratic") and hasattr(given, "vartype") and hasattr(given, "offset"):
        if (vartype := getattr(given.vartype, "name", None)) not in ("SPIN", "BINARY"):
            raise InputError(f"a {type(given).__name__}, not a BinaryQuadraticModel")
        linear = [((name, name), it) for name, it in given.linear.items()]
        return [*linear, *given.quadratic.items()], given.offset, vartype == "SPIN"
    if isinstance(given, Mapping):
        pairs = {key: key * 2 for key in given if isinstance(key, tuple) and len(key) == 1}
        terms = ((pairs.get(key, key), it) for key, it in given.items() if key != ())
        return _pairs(terms), given.get((), 0), False
    if isinstance(given, tuple) and len(given) in (2, 3) and isinstance(given[1], Mapping):
        fields = given[0].items() if isinstance(given[0], Mapping) else enumerate(given[0])
        if any(one == other for (one, other), _ in _pairs(given[1].items())):
            raise InputError("an Ising model that couples a spin with itself")
        return [*(((v, v), it) for v, it in fields), *given[1].items()], sum(given[2:]), True
    if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], Number):
        inner, offset, spin = _parts(given[0])
        return inner, offset + given[1], spin
    return _entries(given.toarray() if hasattr(given, "toarray") else given), 0, False


def _pairs(terms: _Terms) -> _Terms:
    for key, _ in (listed := list(terms)):
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"a dictionary with the key {quoted(key)}, not a pair of names")
    return listed


def _entries(given: Any) -> _Terms:
    """The energy of a matrix Q is xᵀQx, so both triangles count."""
    if (shape := getattr(given, "shape", None)) and shape[0] > 10 * (Qubos.most or 0):
        return [((at, at), 0) for at in range(shape[0])]  # far too large to solve, or to go through
    rows = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(rows, list | tuple) or not all(
        isinstance(row, list | tuple) and len(row) == len(rows) for row in rows
    ):
        raise InputError(f"{quoted(given)}, not a dictionary, a square array or a dimod model")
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
