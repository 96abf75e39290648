"""Quadratic functions of binary variables, or of spins."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from instances.display import Brief
from instances.documents import Documented, flag, header, member, opened, written
from instances.errors import InputError, quoted, within
from instances.frozen import FrozenDict, assign, checked_name, distinct
from instances.jsontext import Document
from instances.numbers import Exact, Number, plain, rational

Pair = tuple[str, str]


@dataclass(frozen=True, init=False)
class Qubo(Brief, Documented, Mapping[Pair, Exact]):
    """An energy to make small: `offset`, plus each term's coefficient times its two variables.

    It is a mapping, as `terms` is: {(u, v): coefficient}, where (v, v) is v's linear term. Every
    one of the `variables` has such a term, if only 0, and (v, u) is added to (u, v).

    Names are text. The variables are 0 or 1, or with `spin` −1 or 1. `rounded` says that the
    coefficients came from floats with rounding errors, so that nearly equal energies tie.

    >>> import hardmarket as hm
    >>> hm.Qubo({("a", "a"): -1, ("a", "b"): 3}, offset=2).energy({"a": 1, "b": 0})
    1
    """

    variables: tuple[str, ...]
    terms: Mapping[Pair, Exact]
    offset: Exact
    spin: bool
    rounded: bool

    def __init__(
        self,
        terms: Mapping[Pair, Number] | Iterable[tuple[Pair, Number]],
        offset: Number = 0,
        spin: bool = False,
        rounded: bool = False,
    ) -> None:
        place: dict[str, int] = {}
        sums: dict[Pair, Exact] = {}
        for pair, coefficient in terms.items() if isinstance(terms, Mapping) else terms:
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise InputError(f"a term needs a pair of names, found {quoted(pair)}")
            ends = [checked_name(str(it) if type(it) is int else it, "variable") for it in pair]
            for name in ends:
                place.setdefault(name, len(place))
                sums.setdefault((name, name), 0)
            one, other = sorted(ends, key=place.__getitem__)
            with within(f"term {quoted(pair)}"):
                sums[one, other] = plain(sums.get((one, other), 0) + rational(coefficient))
        with within("offset"):
            assign(self, offset=plain(rational(offset)))
        assign(self, variables=tuple(place), terms=FrozenDict(sums), spin=spin, rounded=rounded)

    def __getitem__(self, pair: Pair) -> Exact:
        return self.terms[pair]

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.terms)

    def __len__(self) -> int:
        return len(self.terms)

    def energy(self, state: Mapping[str, int]) -> Exact:
        """The exact energy of a value for each variable."""
        parts = (it * state[u] * (1 if u == v else state[v]) for (u, v), it in self.terms.items())
        return plain(self.offset + sum(parts))

    def document(self) -> Document:
        """The function as JSON."""
        terms = [[*pair, written(it)] for pair, it in self.terms.items() if it]
        body = {"variables": list(self.variables), "terms": terms, "offset": written(self.offset)}
        flags = {"spin": self.spin, "rounded": self.rounded}
        return header("qubo") | body | {key: True for key, it in flags.items() if it}

    @classmethod
    def from_document(cls, document: Document) -> "Qubo":
        """The function that the document describes."""
        opened(document, "qubo", ("variables", "terms", "offset", "spin", "rounded"))
        names = member(document, "variables", list) if "variables" in document else []
        terms: list[tuple[Pair, Number]] = [((it, it), 0) for it in names]
        for position, row in enumerate(member(document, "terms", list)):
            if not isinstance(row, list) or len(row) != 3:
                raise InputError(f"terms[{position}]: expected two names and a coefficient")
            terms.append(((row[0], row[1]), row[2]))
        found = cls(
            terms, document.get("offset", 0), flag(document, "spin"), flag(document, "rounded")
        )
        if names and len(distinct(map(str, names), "variable")) < len(found.variables):
            raise InputError(f"terms: unknown variable {quoted(found.variables[len(names)])}")
        return found
