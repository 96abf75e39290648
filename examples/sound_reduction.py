"""A reduction through vertex cover: here the *unmatched* triplets collect the elements' money.

    hardmarket verify --reduction examples/sound_reduction.py:reduction

Each triplet is a good. Each element has 1 to spend, on either of its two goods, at a price of up to
3. Each good also has an owner, who pays at most 1 for it. A good that no element pays for earns 1
from its owner, and two such goods cannot share an element without wasting its money. So

    RMFUP = (number of elements) + M* = 3m/2 + M*.

The way back needs no rounding. A good earns at most max(1, what its elements pay), so the revenue
is at most 3m/2, less the elements' unspent money, plus each good's *shortfall* below 1. Pick goods
with a shortfall greedily. A picked good and its neighbours fall short by at most 1 in all, plus
what its own elements leave unspent. Hence at least revenue − 3m/2 goods are picked, and with
m ≤ 4M* a revenue ratio ρ gives a matching ratio of 7ρ − 6.
"""

from collections.abc import Sequence
from fractions import Fraction

from hardmarket import Buyer, Market, MatchingInstance, Outcome, Reduction


def name(element: tuple[int, str]) -> str:
    return f"set {element[0] + 1}: {element[1]}"


def forward(instance: MatchingInstance) -> Market:
    positions = range(len(instance.triplets))
    elements = [
        Buyer(name(element), 1, {f"t{position}": 3 for position in holders})
        for element, holders in instance.holders.items()
    ]
    owners = [Buyer(f"owner {position}", 1, {f"t{position}": 1}) for position in positions]
    return Market([f"t{position}" for position in positions], elements + owners)


def lift(instance: MatchingInstance, selected: Sequence[int]) -> Outcome:
    """Matched goods go to their owners; every element buys a third of an unmatched good."""
    prices = {f"t{p}": 1 if p in selected else 3 for p in range(len(instance.triplets))}
    shares = {f"owner {position}": {f"t{position}": Fraction(1)} for position in selected}
    for element, holders in instance.holders.items():
        unmatched = next(position for position in holders if position not in selected)
        shares[name(element)] = {f"t{unmatched}": Fraction(1, 3)}
    return Outcome(prices, shares)


def extract(instance: MatchingInstance, outcome: Outcome) -> list[int]:
    """Pick, greedily, goods for which the elements pay less than 1."""
    selected, used = [], set[tuple[int, str]]()
    for position, triplet in enumerate(instance.triplets):
        elements = set(enumerate(triplet))
        paid = sum(outcome.payments.get(name(e), {}).get(f"t{position}", 0) for e in elements)
        if paid < 1 and used.isdisjoint(elements):
            selected.append(position)
            used |= elements
    return selected


reduction = Reduction(
    name="vertex cover",
    forward=forward,
    lift=lift,
    extract=extract,
    optimum=lambda instance, size: Fraction(len(instance.holders) + size),
    guarantee=lambda ratio: 7 * ratio - 6,
    problem="matching",
)
