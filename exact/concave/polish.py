"""Newton's method on the optimality conditions, to nearly the precision of floats.

Prices and multipliers are in logarithms, so that a small buyer is as accurate as a large one:

    log price + pacing − log slope(y) = outbid − bonus    y ⊥ outbid, cap − y ⊥ bonus
    θ·pacing − log(value/budget) = slack                  pacing = −log α ⊥ slack
    Σ y + unsold = 1                                      unsold ⊥ log(price/reserve)

where u ⊥ v says that both are at least 0 and one is 0. All products u·v are led to 0 together.
θ is 1 for Eisenberg–Gale, and is led to 0 for RMVUP. A reserve too low to matter keeps prices
positive.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from exact.concave.pieces import Floats, Pieces, Point

_STEPS = 300
_STRIDE = 4.0
"""The most that the logarithm of a price or a multiplier moves in one step."""
_DAMPING = 1e-11
"""Where ties leave a direction free, this keeps rounding errors from moving far along it."""


@dataclass(frozen=True)
class _Direction:
    primal: Floats
    dual: Floats


@dataclass(frozen=True)
class _Errors:
    bid: Floats
    cap: Floats
    pace: Floats
    sale: Floats


class _Path:
    """`primal` is shares, room under caps, pacing and unsold; `dual` holds their partners."""

    def __init__(self, pieces: Pieces, rmvup: bool, start: Point | None) -> None:
        self.pieces, self.rmvup = pieces, rmvup
        self.theta = np.full(len(pieces.buyers), 1e-3 if rmvup and start is not None else 1.0)
        self.capped = np.flatnonzero(np.isfinite(pieces.cap))
        self.cuts = np.cumsum([len(pieces.rate), len(self.capped), len(pieces.buyers)])
        full = np.minimum(pieces.cap, 1)
        whole = pieces.values(full)
        least = np.minimum(1, pieces.budget / whole)[pieces.buyer] * pieces.slopes(full)
        reserve = 0.5 / pieces.most_by_good(1 / least)
        if rmvup:
            harmless = 1e-14 * np.minimum(pieces.budget, whole).max() / len(pieces.goods)
            reserve = np.minimum(reserve, harmless)
        self.log_reserve = np.log(reserve)
        self.primal, self.dual = self._inside(start)
        self.scales = self._scales(self.primal[: self.cuts[0]], self._prices())

    def _inside(self, start: Point | None) -> tuple[Floats, Floats]:
        """A point with no zero in it: a rough equilibrium, mostly replaced by the start if any."""
        it = self.pieces
        money = it.budget[it.buyer] / it.by_buyer(np.ones(len(it.rate)))[it.buyer]
        money = np.minimum(money, it.slopes(np.minimum(it.cap, 1)))
        shares = np.minimum(it.cap, money / it.by_good(money)[it.good]) / 2
        margin = 1.0 if start is None else 1e-2
        if start is not None:
            given = np.clip(start.shares, 0, np.minimum(it.cap, 1))
            shares = margin * shares + (1 - margin) * given
        excess = np.log(it.values(shares) / it.budget)
        pacing = np.maximum(excess, 0) + margin
        if start is not None:
            pacing = margin - np.log(np.clip(start.multipliers, 1e-16, 1))
        bids = np.exp(-pacing)[it.buyer] * it.slopes(shares)
        prices = it.by_good(money) if start is None else np.maximum(start.prices, 1e-300)
        above = np.maximum(np.log(prices) - self.log_reserve, 0) + margin
        lead = np.log(bids) - (self.log_reserve + above)[it.good]
        unsold = margin / (1 + above)
        primal = [shares, (it.cap - shares)[self.capped], pacing, unsold]
        dual = [-lead, lead[self.capped], self.theta * pacing - excess, above - margin]
        return np.concatenate(primal), np.maximum(np.concatenate(dual), 0) + margin

    def _prices(self) -> Floats:
        return np.exp(self.log_reserve + self.dual[self.cuts[2] :])

    def point(self) -> Point:
        """The present point, with each share that has all but reached an end put on it."""
        it = self.pieces
        shares, room, pacing, _ = np.split(self.primal, self.cuts)
        outbid, bonus, _, _ = np.split(self.dual, self.cuts)
        scale = self.scales
        shares = np.where((shares < outbid * scale) & ~it.steep, 0, shares)
        full = self.capped[room < bonus * scale[self.capped]]
        shares[full] = it.cap[full]
        return Point(shares, np.exp(-pacing), self._prices())

    def _scales(self, shares: Floats, prices: Floats) -> Floats:
        """How large each piece's share could be: what its buyer can pay for, and can use."""
        it = self.pieces
        affordable = it.budget[it.buyer] / prices[it.good]
        ample = np.maximum(it.budget, it.values(shares))[it.buyer] / it.slopes(shares)
        scales: Floats = np.clip(np.minimum(affordable, ample), shares, np.minimum(it.cap, 1))
        return scales

    def step(self) -> float:
        """Take a predictor and corrector step. Returns how far from a solution it began."""
        wanted = self._scales(self.primal[: self.cuts[0]], self._prices())
        self.scales = np.clip(wanted, self.scales / 4, self.scales * 2)
        sizes = np.ones(len(self.primal))
        sizes[: self.cuts[1]] = np.concatenate([self.scales, self.scales[self.capped]])
        errors = self._errors()
        direction = self._linearised(errors)
        products = self.primal * self.dual
        level = min(float(np.mean(products / sizes)), 1.0)
        error = float(np.abs(np.concatenate([errors.bid, errors.pace, errors.sale])).max())
        guess = direction(-products)
        reach = self._reach(guess)
        # Products that fall faster than the errors would jam the point against its bounds.
        target = max(level * max((1 - reach) ** 2, 0.02), min(level, error * error))
        move = direction(target * sizes - products - reach**2 * guess.primal * guess.dual)
        logs = np.concatenate([np.split(move.primal, self.cuts)[2], move.dual[self.cuts[2] :]])
        length = min(self._reach(move), _STRIDE / max(float(np.abs(logs).max()), _STRIDE))
        self.primal = self.primal + length * move.primal
        self.dual = self.dual + length * move.dual
        if self.rmvup:
            self._lower_theta(errors.pace, level)
        return max(error, float(np.sqrt(np.max(products / sizes))))

    def _errors(self) -> _Errors:
        """What each equation misses, once `outbid` and `slack` have taken up what they can."""
        it, capped = self.pieces, self.capped
        shares, room, pacing, unsold = np.split(self.primal, self.cuts)
        outbid, bonus, slack, above = np.split(self.dual, self.cuts)
        log_bids = np.log(it.slopes(shares)) - pacing[it.buyer]
        bid = (self.log_reserve + above)[it.good] - log_bids - outbid
        bid[capped] += bonus
        pace = self.theta * pacing - np.log(it.values(shares) / it.budget) - slack
        for error, partner in ((bid, outbid), (pace, slack)):
            taken = np.clip(error, -partner / 2, partner)
            partner += taken
            error -= taken
        cap = shares[capped] + room - it.cap[capped]
        return _Errors(bid, cap, pace, it.by_good(shares) + unsold - 1)

    def _linearised(self, errors: _Errors) -> Callable[[Floats], _Direction]:
        """Newton's direction, as a function of the change wanted in the products primal × dual."""
        it, capped = self.pieces, self.capped
        shares, room, pacing, unsold = np.split(self.primal, self.cuts)
        outbid, bonus, slack, above = np.split(self.dual, self.cuts)
        stiffness = (1 - it.exponent) / (shares + it.shift) + outbid / shares
        stiffness[capped] += bonus / room
        give = 1 / (stiffness + _DAMPING / self.scales)
        gain = give * it.slopes(shares) / it.values(shares)[it.buyer]
        solve = _factored(it, gain, give, self.theta + slack / pacing, unsold / above)

        def direction(change: Floats) -> _Direction:
            for_share, for_room, for_pacing, for_unsold = np.split(change, self.cuts)
            push = for_share / shares - errors.bid
            push[capped] -= (for_room + bonus * errors.cap) / room
            of_buyers = for_pacing / pacing - errors.pace + it.by_buyer(gain * push)
            of_goods = for_unsold / above + errors.sale + it.by_good(give * push)
            logs = solve(np.concatenate([of_buyers, of_goods]))
            d_pacing, d_above = logs[: len(pacing)], logs[len(pacing) :]
            d_shares = give * (push - d_pacing[it.buyer] - d_above[it.good])
            d_unsold = (for_unsold - unsold * d_above) / above
            primal = np.concatenate([d_shares, -errors.cap - d_shares[capped], d_pacing, d_unsold])
            dual = (change - self.dual * primal) / self.primal
            dual[self.cuts[2] :] = d_above
            return _Direction(primal, dual)

        return direction

    def _reach(self, move: _Direction) -> float:
        """The step length, at most 1, that leaves every number a little of its size."""
        falls = max(np.max(-move.primal / self.primal), np.max(-move.dual / self.dual))
        return 0.98 / max(float(falls), 0.98)

    def _lower_theta(self, error: Floats, level: float) -> None:
        """As fast as each buyer's equation can follow, until its multiplier is negligible."""
        shares, _, pacing, _ = np.split(self.primal, self.cuts)
        bearable = np.maximum(1 - np.abs(error), 0) / pacing
        lower = np.maximum(np.maximum(self.theta / 50, self.theta - bearable), level)
        weight = np.log(self.pieces.values(shares)) - pacing
        negligible = (pacing > 30) & (weight < self.log_reserve.min() - 3)
        self.theta = np.where(negligible, self.theta, np.minimum(self.theta, lower))


def _factored(
    pieces: Pieces, gain: Floats, give: Floats, of_buyers: Floats, of_goods: Floats
) -> Callable[[Floats], Floats]:
    """Solve for buyers and goods alone. The system is diagonally dominant, so needs no pivots."""
    count = len(pieces.buyers)
    places = np.arange(count + len(pieces.goods))
    sums = [of_buyers + pieces.by_buyer(gain), of_goods + pieces.by_good(give)]
    diagonal = np.concatenate(sums) * (1 + 1e-15)
    rows = np.concatenate([pieces.buyer, count + pieces.good, places])
    columns = np.concatenate([count + pieces.good, pieces.buyer, places])
    entries = np.concatenate([gain, give, diagonal]) / diagonal[rows]
    matrix = csc_array((entries, (rows, columns)))
    factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
    return lambda side: factors.solve(side / diagonal)


@np.errstate(all="ignore")
def polished(pieces: Pieces, start: Point | None, *, rmvup: bool) -> Point | None:
    """The best point reached from `start`, or from a cold start; None if none is close."""
    path = _Path(pieces, rmvup, start)
    best, least, idle = None, 1e-3, 0
    for _ in range(_STEPS):
        try:
            distance = path.step()
        except RuntimeError:  # a singular system
            break
        if not np.isfinite(distance + path.primal.sum() + path.dual.sum()):
            break
        idle = 0 if distance < least / 2 else idle + 1
        if distance < least:
            best, least = path.point(), distance
        if least < 1e-13 or (least < 1e-10 and idle > 10):
            break
    return best
