"""sound_reduction.py with one slip: the way back picks only goods that no element pays for.

    hardmarket verify --reduction examples/broken_reduction.py:reduction

The optima still agree, the result is always a matching, and every lifted matching comes back at
least as large. But an element that moves a cent to a matched good loses a cent of revenue and a
whole match, so no approximation ratio carries over. Only fractional outcomes show it.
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
    """Pick, greedily, goods for which the elements pay nothing."""
    selected, used = [], set[tuple[int, str]]()
    for position, triplet in enumerate(instance.triplets):
        elements = set(enumerate(triplet))
        paid = sum(outcome.payments.get(name(e), {}).get(f"t{position}", 0) for e in elements)
        if paid == 0 and used.isdisjoint(elements):
            selected.append(position)
            used |= elements
    return selected


reduction = Reduction(
    name="vertex cover, with a slip",
    forward=forward,
    lift=lift,
    extract=extract,
    optimum=lambda instance, size: Fraction(len(instance.holders) + size),
    guarantee=lambda ratio: 7 * ratio - 6,
    problem="matching",
)
