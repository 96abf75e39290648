"""Put gadgets together: a copy for each constraint, scaled by its weight.

The copies share the ports of a variable, whose owners add up. Helpers and shared buyers stay apart.
The variable called v has the goods `x:v` and `~x:v`, and constraint 7 has the helpers `7:NAME`.
An edge of negative weight gets the gadget for "equal" in place of the one for a cut.
See docs/mathematics/gadgets.md.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from checkers.gadget_table import GadgetProof, prove, read_back
from instances.constraints import CUT, Constraint, Predicate, System
from instances.errors import InputError
from instances.gadget import CoverGadget
from instances.market import Buyer, Market
from instances.numbers import ONE, ZERO, plain, rational, total
from instances.outcome import Outcome

_Money = Fraction | int
"""An int where it is whole, which is many times faster."""
_Budgets = Iterable[tuple[Fraction, Sequence[str]]]


@dataclass(frozen=True)
class CoverMarket:
    """A system under one gadget for each of its predicates, which all have the same kind of ports.

    A gadget comes with its table, whose rows say how to set the helpers. The gadget may be false.
    """

    system: System
    tables: Sequence[GadgetProof]

    @property
    def offset(self) -> Fraction:
        """The revenue that a value of 0 stands for."""
        plus = (it.gadget.offset * self.system.weight(k) for k, it in enumerate(self.tables))
        # `plus` gave a negative edge the cut gadget's offset. It gets the "equal" gadget's instead.
        minus = (
            -edge.weight * (self._equal.gadget.offset + self.tables[edge.kind].gadget.offset)
            for edge in self.system.constraints
            if edge.weight.numerator < 0
        )
        return total([*plus, *minus])

    def market(self, provenance: Mapping[str, Any] | None = None) -> Market:
        """The market, in linear time."""
        return Market.deferred(self._high, self._buyers, provenance=provenance)

    def lift(self, values: Sequence[int]) -> Outcome:
        """The outcome that earns this solution's cover: a shared buyer spends all on one good."""
        dear = {
            f"{sign}x:{name}"
            for name, bit in zip(self.system.variables, values, strict=True)
            for sign in self._signs
            if bit == (not sign)
        }
        rows: dict[int, dict[Any, Sequence[str]]] = {}
        for constraint, table, _, goods in self._copies():
            if id(table) not in rows:
                rows[id(table)] = {row.bits: row.dear for row in table.table}
            dear.update(goods[good] for good in rows[id(table)][constraint.bits(values)])
        prices = {good: self._high[good] if good in dear else it for good, it in self._low.items()}
        shares = {f"owner {g}": {g: ONE} for g, it in self._low.items() if it and g not in dear}
        for name, budget, wanted in self._shared():
            if (good := next(filter(dear.__contains__, wanted), None)) is not None:
                shares[name] = {good: budget / prices[good]}
        return Outcome(prices, shares)

    def extract(self, outcome: Outcome) -> list[int]:
        """The solution that any outcome stands for. A good is dear if its owner would not buy."""
        bits = []
        for name in self.system.variables:
            ports = {sign: f"{sign}x:{name}" for sign in self._signs}
            dear = {
                sign: outcome.prices.get(it, ZERO) > self._low[it] for sign, it in ports.items()
            }
            bits.append(read_back(dear))
        return self.system.completed(bits)

    @property
    def _signs(self) -> tuple[str, ...]:
        return self.tables[0].gadget.signs

    @cached_property
    def _equal(self) -> GadgetProof:
        return prove(equal_gadget(self.tables[0].gadget))

    @cached_property
    def _ports(self) -> list[tuple[str, str]]:
        return [(f"x:{name}", f"~x:{name}") for name in self.system.variables]

    def _copies(self) -> Iterator[tuple[Constraint, GadgetProof, _Money, dict[str, str]]]:
        """Each constraint, its gadget, their scale, and the market's name for each of its goods."""
        for number, constraint in enumerate(self.system.constraints):
            weight = plain(constraint.weight)
            table = self.tables[constraint.kind] if weight >= 0 else self._equal
            goods = {helper: f"{number}:{helper}" for helper in table.gadget.helpers}
            for place, variable in enumerate(table.gadget.predicate.variables):
                flipped = constraint.negated and constraint.negated[place]
                pair = self._ports[constraint.scope[place]]
                goods[variable], goods[f"~{variable}"] = pair[::-1] if flipped else pair
            yield constraint, table, max(weight, -weight), goods

    def _sums(self, budgets: Callable[[CoverGadget], _Budgets]) -> dict[str, Fraction]:
        """For each good, the total over all copies of the `budgets` whose buyers want it."""
        ports = (pair[bool(sign)] for pair in self._ports for sign in self._signs)
        sums: dict[str, _Money] = dict.fromkeys(ports, 0)
        shares: dict[int, dict[str, _Money]] = {}
        for _, table, scale, goods in self._copies():
            if id(table) not in shares:
                gadget = table.gadget
                shares[id(table)] = {
                    good: plain(total(it for it, wanted in budgets(gadget) if good in wanted))
                    for good in (*gadget.ports, *gadget.helpers)
                }
            for good, budget in shares[id(table)].items():
                sums[goods[good]] = sums.get(goods[good], 0) + scale * budget
        return {good: rational(it) for good, it in sums.items()}

    @cached_property
    def _low(self) -> dict[str, Fraction]:
        """Every good, with its owner's budget and value."""
        return self._sums(lambda gadget: ((it, [good]) for good, it in gadget.owners.items()))

    @cached_property
    def _high(self) -> dict[str, Fraction]:
        """The shared buyers' value: above the owner's, and enough to take all their budgets."""
        money = self._sums(lambda gadget: gadget.buyers)
        return {
            it: money[it] if money[it] > low else 2 * low or ONE for it, low in self._low.items()
        }

    def _shared(self) -> Iterator[tuple[str, Fraction, list[str]]]:
        for number, (_, table, scale, goods) in enumerate(self._copies()):
            for place, (budget, wanted) in enumerate(table.gadget.buyers):
                if scale and budget:
                    money = budget if scale == 1 else rational(scale * plain(budget))
                    yield f"buyer {number}.{place}", money, [goods[it] for it in wanted]

    def _buyers(self) -> Iterator[Buyer]:
        high = self._high
        yield from (Buyer(f"owner {good}", it, {good: it}) for good, it in self._low.items() if it)
        for name, budget, goods in self._shared():
            yield Buyer(name, budget, {good: high[good] for good in goods})


def equal_gadget(cut: CoverGadget) -> CoverGadget:
    """The gadget for −[x ≠ y], which rewards equal ends: two cut gadgets through a new vertex.

    The vertex is best set against x, so the path has two cut edges if x = y, and otherwise one.

    >>> from reductions.gadgets import shipped_gadget
    >>> proof = prove(equal_gadget(shipped_gadget("max-cut")))
    >>> proof.exact, proof.gadget.helpers, str(proof.gadget.offset)
    (True, ('middle',), '6')
    """
    if cut.predicate.table != CUT.table or cut.predicate.exclusive:
        raise InputError("only a cut can have a negative weight")
    owners: dict[str, Fraction] = {}
    buyers: list[tuple[Fraction, tuple[str, ...]]] = []
    for ends in (("x", "middle"), ("middle", "y")):
        pairs = zip(cut.predicate.variables, ends, strict=True)
        names = {sign + old: sign + new for old, new in pairs for sign in cut.signs}
        names |= {it: f"{'-'.join(ends)}:{it}" for it in cut.helpers}
        for good, budget in cut.owners.items():
            owners[names[good]] = owners.get(names[good], ZERO) + budget
        buyers += [(budget, tuple(names[it] for it in goods)) for budget, goods in cut.buyers]
    predicate = Predicate(("x", "y"), tuple(-it for it in CUT.table))
    offset = 2 * (cut.offset + cut.slope)
    return CoverGadget("equal", predicate, None, offset, cut.slope, owners, tuple(buyers))


def gadget_market(gadget: CoverGadget) -> Market:
    """The market of one constraint, in which the goods have the gadget's own names."""
    variables = gadget.predicate.variables
    system = System(variables, (gadget.predicate,), (Constraint(tuple(range(len(variables)))),))
    cover = CoverMarket(system, [prove(gadget)])
    ((*_, copy),) = cover._copies()
    goods = {copy[good]: good for good in (*gadget.ports, *gadget.helpers)}
    owners = {f"owner {long}": f"owner {good}" for long, good in goods.items()}
    buyers = (
        Buyer(
            owners.get(buyer.name) or buyer.name.replace(" 0.", " "),
            buyer.budget,
            {goods[good]: value for good, value in buyer.values.items()},
        )
        for buyer in cover.market().buyers
    )
    return Market(goods.values(), buyers)
