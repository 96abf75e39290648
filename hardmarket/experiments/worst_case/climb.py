"""Hill climbing with restarts, then shrinking, then a confirmation from the market's own file.

The search is a series of *climbs*. Each starts from a random market, with numbers from 1 to 100. A
step changes up to three things: it scales a number or a buyer's values, copies one number over
another, or zeroes a value. Online, it may move a window instead. The change stays unless the ratio
rises. A climb ends after 600 steps, or after 120 with no gain. No tight family is built in.

Every revenue is exact and has passed its checker. Changed numbers have three significant digits and
lie between 1/100 and 10,000, so a worst case that is a limit is only approached. The best market is
shrunk for as long as its ratio does not rise. It is then read back from its JSON and solved again,
with RMFUP by certificate or enumeration.
"""

import math
import time
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

from exact.deadlines import deadline_after
from exact.errors import SolverError
from hardmarket.experiments.worst_case.moves import Shape, neighbour, random_start
from hardmarket.experiments.worst_case.ratios import Algorithm, Ratio
from hardmarket.runs.shrinking import shrink
from instances import jsontext, limits
from instances.documents import Instance, header, instance_from, to_document
from instances.errors import InputError, quoted, within
from instances.files import expect
from instances.generators.provenance import provenance
from instances.jsontext import Document
from instances.kinds.markets import simpler_markets
from instances.market import Market
from instances.numbers import Number, amount, text
from instances.online import OnlineMarket
from instances.rng import Rng
from reductions.usercode.calling import Overrun, UserFault

MAX_SIDE = 50
"""The most buyers, goods or rounds that a search may ask for."""

_CLIMB, _PATIENCE = 600, 120
"""A climb ends after this many steps, or after this many in a row that gained nothing."""


@dataclass(frozen=True)
class Find:
    """The worst `market` seen, with the `ratio` of the `revenue` on it to the `benchmark`.

    It is `ok` unless the ratio is below `bound`, or the algorithm broke with a `fault`, and has no
    ratio. `steps` markets were tried in `starts` climbs; `complete` is false if time ran out first.
    With `overran`, the fault is only that the algorithm did not return in time.

    >>> import hardmarket as hm
    >>> found = hm.search("fppe/rmvup", start=hm.example_1(), steps=0)
    >>> print(found.revenue, found.benchmark, found.ratio, found.ok)
    6 38/5 15/19 True
    """

    market: Market | OnlineMarket
    revenue: Fraction | None = None
    benchmark: Fraction | None = None
    fault: str | None = None
    bound: Fraction | None = None
    steps: int = 0
    starts: int = 0
    complete: bool = True
    overran: bool = False

    @property
    def ratio(self) -> Fraction | None:
        """Revenue over benchmark; None also where nothing could be earned."""
        if self.revenue is None or not self.benchmark:
            return None
        return self.revenue / self.benchmark

    @property
    def ok(self) -> bool:
        """Whether the algorithm ran, and the ratio is not below the bound."""
        below = self.ratio is not None and self.bound is not None and self.ratio < self.bound
        return self.fault is None and not below

    def document(self) -> Document:
        """What `search --json` prints."""
        names = ("ratio", "revenue", "benchmark", "bound")
        numbers = {name: getattr(self, name) for name in names}
        return header("search") | {
            "ok": self.ok,
            **{name: None if it is None else text(it) for name, it in numbers.items()},
            "fault": self.fault,
            "steps": self.steps,
            "starts": self.starts,
            "complete": self.complete,
            "instance": to_document(self.market),
        }


def search(
    ratio: str,
    algorithm: Algorithm | None = None,
    *,
    seed: int = 0,
    steps: int = 6000,
    buyers: int = 4,
    goods: int = 3,
    rounds: int = 3,
    bound: Number | None = None,
    start: Market | OnlineMarket | None = None,
    time_limit: float | None = None,
) -> Find:
    """The lowest ratio found in `steps` small markets; it says nothing of those not tried.

    `ratio` is fppe/rmfup, fppe/rmvup, rmfup/rmvup, approximate/rmfup, rounding/relaxation or
    online. To try your own `algorithm`, a function from a market to an outcome or to prices alone,
    ask for algorithm/rmfup or algorithm/rmvup; with online, it takes a `Round`. `bound` is the
    least ratio that is ok: by default the proved one, and none for an algorithm. `buyers`, `goods`
    and `rounds` limit the markets' size. Every climb begins at `start` if there is one; with no
    steps, it is only evaluated. After `time_limit` seconds no more markets are tried.

    Returns a `Find`, the same for the same `seed`. A step takes about a millisecond. Raises
    InputError for a bad option; what an algorithm raises becomes the find's `fault`.

    >>> import hardmarket as hm
    >>> hm.search("fppe/rmvup", steps=300).ratio < 1
    True
    """
    objective, deadline = Ratio(ratio.lower(), algorithm), deadline_after(time_limit) or math.inf
    online = objective.name == "online"
    _require_count("steps", steps, 1 if start is None else 0)
    for name, count in (("buyers", buyers), ("goods", goods), ("rounds", rounds)):
        _require_count(name, count, 1)
        limits.enforce(count, MAX_SIDE, f"{name} in a search")
    if start is not None:
        start = expect(start, OnlineMarket) if online else expect(start, Market)
        if steps and not (start.market if isinstance(start, OnlineMarket) else start).buyers:
            raise InputError("start: a market with no buyers cannot be changed")
    with within("bound"):
        least = objective.guarantee if bound is None else amount(bound)
    shape, rng = Shape(buyers, goods, rounds if online else None), Rng("search", seed)
    best, done, starts = _climbs(objective, shape, start, steps, deadline, rng)
    complete = not best.overran and (done >= steps or best.fault is not None)
    if steps:
        sizes = {"buyers": buyers, "goods": goods} | ({"rounds": rounds} if online else {})
        origin = provenance("search", seed, ratio=objective.name, steps=done, **sizes)
        best = best if best.overran else _shrunk(objective, best, deadline + 1)
        best = replace(best, market=_marked(best.market, origin))
    confirmed = best if best.overran else _confirmed(objective, best)
    return replace(confirmed, bound=least, steps=done, starts=starts, complete=complete)


def _require_count(name: str, count: int, least: int) -> None:
    if type(count) is not int or count < least:
        raise InputError(f"{name}: expected a whole number from {least}, found {quoted(count)}")


def _judged(objective: Ratio, market: Market | OnlineMarket, proved: bool = False) -> Find:
    try:
        return Find(market, *objective.revenues(market, proved))
    except UserFault as fault:
        return Find(market, fault=str(fault))
    except Overrun as late:
        return Find(market, fault=str(late), overran=True)


def _score(find: Find) -> Fraction | float:
    """Lower is worse for the algorithm, and a fault is worst of all."""
    if find.fault is not None:
        return -math.inf
    return math.inf if (ratio := find.ratio) is None else ratio


def _climbs(
    objective: Ratio,
    shape: Shape,
    start: Market | OnlineMarket | None,
    steps: int,
    deadline: float,
    rng: Rng,
) -> tuple[Find, int, int]:
    """Moves that change nothing are taken too, which is how a climb crosses the plateau at 1."""
    best = current = _judged(objective, start or random_start(shape, rng))
    done, starts, age, idle = 1, 1, 0, 0
    while done < steps and best.fault is None and time.monotonic() < deadline:
        done, age, idle = done + 1, age + 1, idle + 1
        if age > _CLIMB or idle > _PATIENCE:
            current = _judged(objective, start or random_start(shape, rng))
            starts, age, idle = starts + 1, 0, 0
        elif _score(tried := _judged(objective, neighbour(current.market, rng))) <= _score(current):
            idle = idle if _score(tried) == _score(current) else 0
            current = tried
        best = min(best, current, key=_score)
    return best, done, starts


def _shrunk(objective: Ratio, find: Find, deadline: float) -> Find:
    def as_bad(market: Instance) -> Find | None:
        tried = _judged(objective, cast(Market | OnlineMarket, market))
        return tried if _score(tried) <= _score(find) and not tried.overran else None

    return shrink(find.market, as_bad, lambda: time.monotonic() < deadline, simpler_markets) or find


def _marked(found: Market | OnlineMarket, origin: Document) -> Market | OnlineMarket:
    if isinstance(found, Market):
        return Market(found.goods, found.buyers, provenance=origin)
    market = Market(found.market.goods, found.market.buyers, provenance=origin)
    return OnlineMarket(market, found.rounds, found.active)


def _confirmed(objective: Ratio, find: Find) -> Find:
    """Judge the market again, as read from its file, taking no solver's word."""
    reread = instance_from(jsontext.parse(jsontext.render(to_document(find.market))))
    again = _judged(objective, cast(Market | OnlineMarket, reread), proved=True)
    if find.fault is not None or again.fault is not None:
        return again if again.fault is not None and not (again.overran and find.fault) else find
    if objective.algorithm is not None and again.revenue != find.revenue:
        earnings = " and then ".join(text(it.revenue or 0) for it in (find, again))
        return Find(again.market, fault=f"the algorithm is not deterministic: it earned {earnings}")
    if (again.revenue, again.benchmark) != (find.revenue, find.benchmark):
        raise SolverError("the find was not confirmed: two solves of one market disagree")
    return again
