"""Theorem 5's adversary, with √2 enclosed between rationals.

The paper's buyers 2 and 3 have budget and value 1 + √2. Here they have w = 1 + r, where
r < √2 < R = 1 + 1/w. An algorithm that gives buyer 2 at least half of the first round earns at most
1/2 + w of 1 + w, which is below (2 + √2)/4. Otherwise buyer 3 arrives, and it earns less than
(1 + 3w)/2 of 2w, which is (2 + R)/4.

An even split of the first round, at variable prices, lands between (2 + r)/4 and (2 + R)/4.
"""

from dataclasses import dataclass
from fractions import Fraction

from exact.online.play import OnlineAlgorithm, OnlineRun, Referee, online_fppe
from exact.online.solver import offline_optimum
from instances import limits
from instances.display import Brief
from instances.errors import InputError, quoted
from instances.generators.tight import adversary_market
from instances.numbers import ONE, ZERO
from instances.online import OnlineMarket

DIGITS = 30


@dataclass(frozen=True)
class AdversaryGame(Brief):
    """The `market` that the adversary ended up showing, and the algorithm's `run` on it.

    `ratio` is the run's revenue over `offline_revenue`. `enclosure` is a rational interval round (2
    + √2)/4, and no algorithm's ratio reaches its top.

    >>> import hardmarket as hm
    >>> game = hm.play_adversary()
    >>> game.market.rounds, game.ratio < game.enclosure[1]
    (2, True)
    """

    market: OnlineMarket
    run: OnlineRun
    offline_revenue: Fraction
    enclosure: tuple[Fraction, Fraction]

    @property
    def ratio(self) -> Fraction:
        """The algorithm's revenue over the offline optimum."""
        return self.run.revenue / self.offline_revenue


def root_two(digits: int = DIGITS) -> tuple[Fraction, Fraction]:
    """Successive convergents r < √2 < R = 1 + 1/(1 + r), less than 10^−digits apart.

    >>> root_two(1)
    (Fraction(7, 5), Fraction(17, 12))
    """
    if type(digits) is not int or digits < 0:
        raise InputError(f"digits: expected a whole number from 0, found {quoted(digits)}")
    limits.enforce(digits, limits.MAX_EXPONENT, "digits of √2")
    low, width = ONE, Fraction(1, 10**digits)
    while (high := 1 + 1 / (1 + low)) - low >= width:
        low = 1 + 1 / (1 + high)
    return low, high


def play_adversary(algorithm: OnlineAlgorithm = online_fppe, digits: int = DIGITS) -> AdversaryGame:
    """Play an `algorithm`, as in `run_online`, against the paper's two-round adversary.

    Buyer 3 arrives only if buyer 2 got less than half of the first round's good. The market uses √2
    to so many `digits`. Returns an `AdversaryGame`; an infeasible outcome is an InputError.

    >>> import hardmarket as hm
    >>> round(float(hm.play_adversary().ratio), 4)
    0.7071
    """
    low, high = root_two(digits)
    referee = Referee(algorithm)
    first = referee.play_next(adversary_market(1 + low, arrival=False))
    share = sum(first.allocation.get("2", {}).values(), ZERO)
    market = adversary_market(1 + low, arrival=2 * share < 1)
    referee.play_next(market)
    enclosure = (2 + low) / 4, (2 + high) / 4
    return AdversaryGame(market, referee.run(), offline_optimum(market).revenue, enclosure)
