"""Put gadgets together: a copy for each constraint, scaled by its weight. See docs/gadgets.md.

The copies share the ports of a variable, whose owners add up. Helpers and shared buyers stay apart.
The variable called v has the goods `x:v` and `~x:v`, and constraint 7 has the helpers `7:NAME`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from checkers.gadget_table import GadgetProof, prove, read_back
from instances.constraints import Constraint, System
from instances.gadget import CoverGadget
from instances.market import Buyer, Market
from instances.numbers import ONE, ZERO, total
from instances.outcome import Outcome


@dataclass(frozen=True)
class CoverMarket:
    """A system under one gadget for each of its predicates, which all have the same kind of ports.

    A gadget comes with its table, whose rows say how to set the helpers. It need not be a true one.
    """

    system: System
    tables: Sequence[GadgetProof]

    @property
    def offset(self) -> Fraction:
        """The revenue that a value of 0 stands for."""
        return total(it.gadget.offset * self.system.weight(k) for k, it in enumerate(self.tables))

    def market(self, provenance: Mapping[str, Any] | None = None) -> Market:
        """The market, in linear time."""
        high = self._high
        buyers = [Buyer(f"owner {good}", it, {good: it}) for good, it in self._low.items() if it]
        buyers += (
            Buyer(name, budget, {good: high[good] for good in goods})
            for name, budget, goods in self._shared
        )
        return Market(high, buyers, provenance=provenance)

    def lift(self, values: Sequence[int]) -> Outcome:
        """The outcome that earns this solution's cover: a shared buyer spends all on one good."""
        dear = {
            f"{sign}x:{name}"
            for name, bit in zip(self.system.variables, values, strict=True)
            for sign in self._signs
            if bit == (not sign)
        }
        rows = [{row.bits: row.dear for row in it.table} for it in self.tables]
        for constraint, goods in self._copies():
            dear.update(goods[good] for good in rows[constraint.kind][constraint.bits(values)])
        prices = {good: self._high[good] if good in dear else it for good, it in self._low.items()}
        shares = {f"owner {g}": {g: ONE} for g, it in self._low.items() if it and g not in dear}
        for name, budget, wanted in self._shared:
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

    def _copies(self) -> Iterator[tuple[Constraint, dict[str, str]]]:
        """Each constraint, with the market's name for each good of its gadget."""
        for number, constraint in enumerate(self.system.constraints):
            gadget = self.tables[constraint.kind].gadget
            goods = {helper: f"{number}:{helper}" for helper in gadget.helpers}
            for place, variable in enumerate(gadget.predicate.variables):
                name = self.system.variables[constraint.scope[place]]
                plain, negative = f"x:{name}", f"~x:{name}"
                if constraint.negated and constraint.negated[place]:
                    plain, negative = negative, plain
                goods[variable], goods[f"~{variable}"] = plain, negative
            yield constraint, goods

    @cached_property
    def _low(self) -> dict[str, Fraction]:
        """Every good, with its owner's budget and value."""
        low = {f"{sign}x:{name}": ZERO for name in self.system.variables for sign in self._signs}
        for constraint, goods in self._copies():
            gadget = self.tables[constraint.kind].gadget
            low.update((goods[helper], ZERO) for helper in gadget.helpers)
            for good, budget in gadget.owners.items():
                low[goods[good]] += constraint.weight * budget
        return low

    @cached_property
    def _shared(self) -> list[tuple[str, Fraction, list[str]]]:
        return [
            (f"buyer {number}.{place}", constraint.weight * budget, [goods[it] for it in wanted])
            for number, (constraint, goods) in enumerate(self._copies())
            for place, (budget, wanted) in enumerate(self.tables[constraint.kind].gadget.buyers)
            if constraint.weight and budget
        ]

    @cached_property
    def _high(self) -> dict[str, Fraction]:
        """The shared buyers' value: above the owner's, and enough to take all their budgets."""
        budgets: dict[str, list[Fraction]] = {good: [] for good in self._low}
        for _, budget, goods in self._shared:
            for good in goods:
                budgets[good].append(budget)
        sums = ((good, low, total(budgets[good])) for good, low in self._low.items())
        return {good: money if money > low else 2 * low or ONE for good, low, money in sums}


def gadget_market(gadget: CoverGadget) -> Market:
    """The market of one constraint, in which the goods have the gadget's own names."""
    variables = gadget.predicate.variables
    system = System(variables, (gadget.predicate,), (Constraint(tuple(range(len(variables)))),))
    cover = CoverMarket(system, [prove(gadget)])
    ((_, copy),) = cover._copies()
    goods = {copy[good]: good for good in (*gadget.ports, *gadget.helpers)}
    owners = {f"owner {long}": f"owner {good}" for long, good in goods.items()}
    buyers = (
        Buyer(
            owners.get(it.name) or it.name.replace(" 0.", " "),
            it.budget,
            {goods[good]: value for good, value in it.values.items()},
        )
        for it in cover.market().buyers
    )
    return Market(goods.values(), buyers)
