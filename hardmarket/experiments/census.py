"""The census: the reduction's claims on every connected 3D-2-Matching instance up to a size.

Two feasible outcomes are rounded for each instance. One is a maximum matching less one triplet,
where the bounds are tightest. The other is the best outcome with one to three of its goods sold
anew at random, awkward prices. One time in four, all the goods are sold anew. So the census is
exhaustive over instances, and a sample over outcomes.

Two instances are the same if one becomes the other by reordering the triplets, renaming the
elements and permuting the three sets. They are listed by orderly generation, which keeps no list of
earlier instances. The search also finds each instance's symmetries, which gives two checks. A size
is `complete` only if both pass.

- With the three sets kept apart, the count must equal OEIS A002831 (compared up to 18 triplets).
- An instance with s symmetries can be written on numbered triplets in 6·m!/s ways. These must add
  up to the number of connected triples of pairings of m things, which a recurrence gives.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice

from exact.matching.exhaustive import solve_exhaustively
from exact.matching.solve import MatchingSolution
from exact.rmfup.solve import RmfupSolution, solve_rmfup
from hardmarket.catalogue import pick_claims
from hardmarket.paper.hardness.matching_study import MatchingStudy, Trial
from hardmarket.runs.campaign import Campaign, run_shards
from hardmarket.runs.examining import examine
from hardmarket.runs.results import ClaimResult, Tally, Verification
from hardmarket.settings import Settings
from instances import limits
from instances.display import Brief
from instances.documents import header
from instances.errors import InputError
from instances.generators.exhaustive import connected_instances, labelled_count, prefixes
from instances.generators.outcomes import random_outcome, resell
from instances.jsontext import Document
from instances.market import Market

MAX_TRIPLETS = 20

A002831 = {4: 4, 6: 11, 8: 60, 10: 318, 12: 2_806, 14: 29_359, 16: 396_196, 18: 6_231_794}
"""The published number of connected instances with the three sets kept apart."""

CLAIMS = (
    "lemma-1-prices",
    "lemma-1-special",
    "lemma-1-elements",
    "lemma-1-revenue",
    "claim-1",
    "rmfup-formula",
    "lemma-2",
    "lemma-3",
    "stronger-lemma-3",
    "stronger-lemma-2",
)

# A shard is a few subtrees with this many elements still to place: about a hundred instances.
_OPEN_ELEMENTS, _SUBTREES = 7, 8

_Shard = tuple[int, tuple[bytes, ...]]


@dataclass
class CensusSize:
    """The instances of one size. `optima` counts them by their maximum matching size.

    `kept_apart` counts them if the three sets may not change places, and `labellings` if the
    triplets are numbered too.
    """

    triplets: int
    instances: int = 0
    kept_apart: int = 0
    labellings: int = 0
    optima: Counter[int] = field(default_factory=Counter)

    @property
    def complete(self) -> bool:
        """Whether the counts agree with the counting formula and, up to 18, with OEIS."""
        published = A002831.get(self.triplets, self.kept_apart)
        return (self.labellings, self.kept_apart) == (labelled_count(self.triplets), published)

    def document(self) -> Document:
        """The row as JSON."""
        return {
            "triplets": self.triplets,
            "instances": self.instances,
            "kept_apart": self.kept_apart,
            "complete": self.complete,
            "optima": {str(size): count for size, count in sorted(self.optima.items())},
        }


@dataclass(frozen=True)
class Census(Brief):
    """What `census` found; true if `ok`, that is, `complete` and with every claim as expected.

    Each of the `sizes` has its `triplets`, its count of `instances`, and `optima`: that count by
    maximum matching size. `verification` has the claims' verdicts over all instances.

    >>> import hardmarket as hm
    >>> found = hm.census(6)
    >>> found.ok, [(size.triplets, size.instances) for size in found.sizes]
    (True, [(4, 2), (6, 5)])
    """

    sizes: tuple[CensusSize, ...]
    verification: Verification
    _gist = ("ok", "sizes", "verification")

    @property
    def complete(self) -> bool:
        """Whether every size has the number of instances that it should."""
        return all(size.complete for size in self.sizes)

    @property
    def ok(self) -> bool:
        """Whether no instance is missing, and no claim refuted or left open."""
        return self.complete and self.verification.ok

    def __bool__(self) -> bool:
        return self.ok

    def document(self) -> Document:
        """What `census --json` prints."""
        return header("census") | {
            "ok": self.ok,
            "settings": self.verification.settings.document(),
            "sizes": [size.document() for size in self.sizes],
            "claims": [row.document() for row in self.verification.claims],
        }


def census(
    max_triplets: int, *, settings: Settings | None = None, campaign: Campaign | None = None
) -> Census:
    """Solve and check every connected instance of 4 to `max_triplets` triplets, up to renaming.

    Returns a `Census`. `settings` has the seed and the gadget; with no `campaign` it all runs in
    this process. 14 triplets take tens of seconds, and each size has about twelve times the
    instances of the one before. Below 4 or above 20 it raises InputError.

    >>> import hardmarket as hm
    >>> dict(sorted(hm.census(8).sizes[-1].optima.items()))
    {3: 11, 4: 8}
    """
    if max_triplets < 4:
        raise InputError(f"max triplets: the smallest instance has 4 triplets, not {max_triplets}")
    limits.enforce(max_triplets, MAX_TRIPLETS, "triplets in a census")
    settings = settings or Settings()
    sizes = {size: CensusSize(size) for size in range(4, max_triplets + 1, 2)}
    shards = [shard for size in sizes for shard in _shards(size)]
    identity = {"run": "census", "max_triplets": max(sizes), "claims": CLAIMS} | settings.document()
    tallies = {claim_id: Tally() for claim_id in CLAIMS}
    with closing(run_shards(partial(_run_shard, settings), shards, identity, campaign)) as results:
        for result in results:
            row = sizes[result["triplets"]]
            row.instances += result["instances"]
            row.kept_apart += result["kept_apart"]
            row.labellings += result["labellings"]
            row.optima.update(dict(result["optima"]))
            for claim_id, document in result["tallies"].items():
                tallies[claim_id].merge(Tally.from_document(document))
    rows = tuple(
        ClaimResult(it.id, it.statement, it.expected, tallies[it.id], given=True)
        for it in pick_claims(CLAIMS, settings)
    )
    return Census(tuple(sizes.values()), Verification(rows, (), settings))


class _LeanStudy(MatchingStudy):
    """A study that takes milliseconds: no certificates, and few outcomes.

    The matching is found without a SAT solver, so the two optima share no library either.
    """

    @cached_property
    def matching(self) -> MatchingSolution:
        return solve_exhaustively(self.instance)

    def best_rmfup(self, market: Market) -> RmfupSolution:
        return solve_rmfup(market, time_limit=self.settings.time_limit)

    @cached_property
    def trials(self) -> list[Trial]:
        """One match short of the best, where the bounds are tightest; and one arbitrary outcome."""
        rng = self.rng("census")
        short = self.settings.gadget.lift(self.instance, rng.shuffled(self.matching.selected)[1:])
        if rng.below(4):
            goods = rng.shuffled(self.market.goods)[: rng.between(1, 3)]
            arbitrary = resell(self.market, self.rmfup.outcome, goods, rng)
        else:
            arbitrary = random_outcome(self.market, rng)
        return [self.trial(outcome) for outcome in self.feasible([short, arbitrary])]


def _shards(size: int) -> Iterator[_Shard]:
    nodes = map(bytes, prefixes(size, max(0, 3 * size // 2 - _OPEN_ELEMENTS)))
    while batch := tuple(islice(nodes, _SUBTREES)):
        yield size, batch


def _run_shard(settings: Settings, shard: _Shard) -> Document:
    size, nodes = shard
    claims = pick_claims(CLAIMS)
    row = CensusSize(size)
    tallies = {it.id: Tally() for it in claims}
    for node in nodes:
        for found in connected_instances(size, tuple(node)):
            study = _LeanStudy(found.instance, settings)
            for it in claims:
                tallies[it.id].merge(examine(it, study))
            row.instances += 1
            row.kept_apart += found.kept_apart
            row.labellings += found.labellings
            row.optima[study.matching.size] += 1
    for tally in tallies.values():
        tally.points.clear()  # they would grow with the census, and nothing plots them
    return vars(row) | {
        "optima": sorted(row.optima.items()),
        "tallies": {claim_id: tally.document() for claim_id, tally in tallies.items()},
    }
