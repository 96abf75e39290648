"""Random 3D-2-Matching instances."""

from instances import limits
from instances.errors import InputError
from instances.generators.provenance import provenance
from instances.matching import MatchingInstance
from instances.rng import Rng


def random_matching(size: int, seed: int = 0) -> MatchingInstance:
    """A uniformly random 3D-2-Matching instance of `size` triplets; the same for the same `seed`.

    Each column pairs the triplets at random, and a draw that repeats a triplet is discarded. The
    result may be disconnected, though rarely when large. The expected time is linear. A size that
    is not 0, 4, 6, 8, ... is an InputError.

    >>> import hardmarket as hm
    >>> hm.random_matching(10, seed=1).is_3d2m
    True
    """
    if size < 0 or size % 2 or size == 2:
        raise InputError(f"size: a 3D-2-Matching instance has 0, 4, 6, 8, ... triplets, not {size}")
    limits.enforce(size, limits.MAX_GENERATED, "generated triplets")
    rng = Rng("random", size, seed)
    while True:
        columns = [
            [f"{name}{slot // 2 + 1}" for slot in rng.shuffled(range(size))] for name in "abc"
        ]
        triplets = list(zip(*columns, strict=True))
        if len(set(triplets)) == size:
            return MatchingInstance(triplets, provenance=provenance("random", seed, size=size))
