"""The family of XOR systems that come with their answer."""

from instances.generators.families.family import planted
from instances.generators.planted_xor import planted_xor

FAMILIES = (
    planted(
        "planted-xor",
        "SIZE satisfiable XOR equations, each variable in three; their market earns 14 × SIZE.",
        planted_xor,
        problem="max-3lin",
    ),
)
