"""Satisfiable XOR systems in which every variable is in three equations."""

from typing import NamedTuple

from instances import limits
from instances.boolean import XorSystem
from instances.display import brief
from instances.errors import InputError
from instances.generators.provenance import provenance
from instances.rng import Rng


class XorPlanting(NamedTuple):
    """An XOR system, the `instance`, and an `assignment` that satisfies all its equations.

    >>> import hardmarket as hm
    >>> system, assignment = hm.plant("planted-xor", 10)
    >>> print(hm.source_problem("max-3lin").value(system, assignment))
    10
    """

    instance: XorSystem
    assignment: dict[str, int]

    def __repr__(self) -> str:
        return brief(self)


def planted_xor(size: int, seed: int = 0) -> XorPlanting:
    """`size` equations on the variables 1 to `size`, and an assignment that satisfies them all.

    The three copies of each variable are dealt out at random, and dealt again until no equation
    has a variable twice. That takes about 7 deals at any size, so the expected time is linear. The
    parities are those of a random assignment. A size below 3 is an InputError.

    >>> system, assignment = planted_xor(10, seed=1)
    >>> sum(assignment[name] for name in system.equations[0]) % 2 == system.parities[0]
    True
    """
    if size < 3:
        raise InputError(f"size: an XOR system needs at least 3 variables, not {size}")
    limits.enforce(size, limits.MAX_GENERATED, "variables")
    rng = Rng("planted-xor", size, seed)
    names = [str(number) for number in range(1, size + 1)]
    while True:
        deck = rng.shuffled(names * 3)
        equations = [deck[start : start + 3] for start in range(0, len(deck), 3)]
        if all(len(set(equation)) == 3 for equation in equations):
            break
    assignment = {name: rng.below(2) for name in names}
    parities = [sum(assignment[name] for name in equation) % 2 for equation in equations]
    origin = provenance("planted-xor", seed, size=size)
    return XorPlanting(XorSystem(names, equations, parities, provenance=origin), assignment)
