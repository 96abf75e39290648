"""The paper's gadget: a good for each triplet, wanted by its three elements and a special buyer.

The elements pay more than the special buyer only if all three pay, and then they have no money for
another good. So the goods sold to elements form a matching.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property

from checkers.matching import check_matching
from checkers.rounding import Sale
from instances.errors import InputError, within
from instances.generators.provenance import provenance
from instances.market import Buyer, Market
from instances.matching import Element, MatchingInstance
from instances.numbers import Number, amount, text
from instances.outcome import Outcome


def good_name(position: int) -> str:
    """The good of the triplet at this position."""
    return f"t{position}"


def special_name(position: int) -> str:
    """The special buyer of the triplet at this position."""
    return f"s{position}"


def element_name(element: Element) -> str:
    """The buyer of an element: "E1:x" for label x in the first set."""
    return f"E{element[0] + 1}:{element[1]}"


@dataclass(frozen=True, init=False)
class Gadget:
    """The four numbers of the paper's construction; the defaults are the paper's own.

    Each triplet is a good. It is wanted by a buyer for each of its three elements, with
    `element_budget` and `element_value`, and by a buyer of its own, with `special_budget` and
    `special_value`. A number that is not positive is an InputError. Other numbers need not give a
    sound reduction: `verify` is there to find out.

    >>> import hardmarket as hm
    >>> gadget = hm.Gadget()
    >>> len(gadget.market(hm.k4()).buyers), gadget.lift(hm.k4(), [0]).revenue
    (10, Fraction(3, 1))
    """

    element_budget: Fraction
    element_value: Fraction
    special_budget: Fraction
    special_value: Fraction

    def __init__(
        self,
        element_budget: Number = "1/3",
        element_value: Number = 1,
        special_budget: Number = "2/3",
        special_value: Number = "2/3",
    ) -> None:
        given = (element_budget, element_value, special_budget, special_value)
        for field, number in zip(fields(self), given, strict=True):
            with within(f"gadget: {field.name}"):
                if not amount(number):
                    raise InputError("must be positive")
            object.__setattr__(self, field.name, amount(number))

    def __str__(self) -> str:
        return ",".join(text(getattr(self, field.name)) for field in fields(self))

    @cached_property
    def special_payment(self) -> Fraction:
        """What a good earns from its special buyer: 2/3 in the paper."""
        return min(self.special_budget, self.special_value)

    @cached_property
    def element_payment(self) -> Fraction:
        """What each element pays for a matched good: 1/3 in the paper."""
        return min(self.element_budget, self.element_value / 3)

    @cached_property
    def gain(self) -> Fraction:
        """What a matched good earns above an unmatched one: 1/3 in the paper."""
        return 3 * self.element_payment - self.special_payment

    def revenue(self, instance: MatchingInstance, size: int) -> Fraction:
        """The revenue that a matching of this size lifts to: (2m + size)/3 in the paper."""
        return len(instance.triplets) * self.special_payment + size * self.gain

    def slope(self, triplets_per_match: int = 4) -> Fraction:
        """The c in "revenue ratio ρ gives matching ratio 1 − c(1 − ρ)", if m ≤ k·M* for this k.

        Losing one match loses `gain` of a revenue that is at most M*·(gain + k·special_payment).

        >>> Gadget().slope(4), Gadget().slope(3)
        (Fraction(9, 1), Fraction(7, 1))
        """
        if self.gain <= 0:
            raise InputError(f"gadget {self}: a matched good earns no more than an unmatched one")
        return 1 + triplets_per_match * self.special_payment / self.gain

    def market(self, instance: MatchingInstance) -> Market:
        """The market of any 3D matching instance, in linear time.

        The relation of the optima is stated under the paper's numbers only, where it is proved.
        """
        goods = [good_name(position) for position in range(len(instance.triplets))]

        def buyers() -> Iterator[Buyer]:
            for element, holders in instance.holders.items():
                values = {goods[position]: self.element_value for position in holders}
                yield Buyer(element_name(element), self.element_budget, values)
            for position, good in enumerate(goods):
                yield Buyer(special_name(position), self.special_budget, {good: self.special_value})

        optimum = None
        if instance.optimum is not None and self == PAPER_GADGET:
            optimum = self.revenue(instance, instance.optimum)
        origin = provenance("reduction", None, gadget=str(self), source=instance.provenance)
        if self == PAPER_GADGET:
            origin |= {"offset": text(self.revenue(instance, 0)), "slope": text(self.gain)}
        return Market.deferred(goods, buyers, optimum, origin)

    def sales(self, instance: MatchingInstance) -> Iterator[tuple[str, Sale, Sale]]:
        """Each good, with its sale to the special buyer and its sale to the three elements."""
        special_share = self.special_payment / self.special_value
        element_share = self.element_payment / self.element_value
        for position, triplet in enumerate(instance.triplets):
            elements = {element_name(element): element_share for element in enumerate(triplet)}
            yield (
                good_name(position),
                Sale(self.special_value, {special_name(position): special_share}),
                Sale(self.element_value, elements),
            )

    def lift(self, instance: MatchingInstance, selected: Iterable[int]) -> Outcome:
        """Sell the matched goods to their elements, and the rest to their special buyers."""
        selected = list(selected)
        if not (report := check_matching(instance, selected)):
            raise InputError(f"not a matching: {report}")
        matched = set(selected)
        prices, allocation = {}, {}
        for position, (good, special, elements) in enumerate(self.sales(instance)):
            sale = elements if position in matched else special
            prices[good] = sale.price
            allocation.update({buyer: {good: share} for buyer, share in sale.shares.items()})
        return Outcome(prices, allocation)


PAPER_GADGET = Gadget()
