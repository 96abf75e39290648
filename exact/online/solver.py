"""Algorithm 1 against the offline optimum, and the solution that lies between them.

Denominators do not grow with the number of rounds as such. What a buyer has left enters a price
only in the round in which it runs out, so they grow only when buyers run out against one another.

The paper's Definition 3 needs to know what each buyer spends offline in each round. Where several
rounds have the same active buyers, we split that spending equally among them.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from checkers.duality import check_online_certificate, dual_bound
from exact.deadlines import deadline_after, seconds_left
from exact.errors import insist
from exact.fppe import solve_fppe
from exact.online.play import OnlineRun, run_online
from exact.rmvup import RmvupSolution, solve_rmvup
from exact.scheduler import Proof, Status
from instances.display import Sheet, Tabular
from instances.documents import header, texts, to_document
from instances.frozen import FrozenDict
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import ONE, ZERO, pretty, text, total
from instances.online import OnlineMarket
from instances.outcome import Outcome
from instances.rounds import active_buyers, offline_market, period_good, periods, round_market


@dataclass(frozen=True)
class OnlineSolution(Tabular):
    """A `run` of Algorithm 1, the `offline` optimum, and the dual solution that the run gives.

    `weights` are 1 for the buyers who ran out of money and 0 for the rest. They bound the offline
    optimum by `bound`, which is at most twice the revenue.

    >>> import hardmarket as hm
    >>> solution = hm.solve_online(hm.figure_3())
    >>> print(solution.revenue, solution.offline_revenue, solution.ratio)
    33/4 39/4 11/13
    """

    run: OnlineRun
    offline: RmvupSolution
    weights: Mapping[str, Fraction]
    bound: Fraction
    _gist = ("revenue", "offline_revenue", "bound", "run")

    @property
    def revenue(self) -> Fraction:
        """What Algorithm 1 earns."""
        return self.run.revenue

    @property
    def offline_revenue(self) -> Fraction:
        """The best revenue with hindsight and variable unit prices."""
        return self.offline.revenue

    @property
    def ratio(self) -> Fraction | None:
        """Revenue over offline revenue; None where nothing could be earned."""
        return self.revenue / self.offline_revenue if self.offline_revenue else None

    @property
    def certificate(self) -> Document:
        """The proof, for `check_online_certificate`."""
        return header("certificate") | {
            "problem": "online",
            "revenue": text(self.revenue),
            "bound": text(self.bound),
            "weights": texts(self.weights),
            "rounds": [to_document(outcome) for outcome in self.run.rounds],
            "offline": self.offline.certificate,
        }

    def document(self) -> Document:
        """What `solve online --json` prints."""
        rounds = zip(self.run.rounds, self.run.remaining, strict=True)
        return header("online-run") | {
            "status": Status.OPTIMAL,
            "proof": Proof.CERTIFICATE,
            "revenue": text(self.revenue),
            "offline_revenue": text(self.offline_revenue),
            "ratio": None if self.ratio is None else text(self.ratio),
            "bound": text(self.bound),
            "rounds": [to_document(it) | {"remaining": texts(left)} for it, left in rounds],
        }

    def _sheet(self) -> Sheet:
        return self.run._sheet().adding(f"the offline optimum is {pretty(self.offline_revenue)}")


def solve_online(
    online: OnlineMarket, time_limit: float | None = None, *, method: str = "auto"
) -> OnlineSolution:
    """Run Algorithm 1 and solve the offline program, exactly.

    The result has each round's outcome, both revenues, and a certificate, already checked, that
    the run earns half of the offline optimum. `method` is `solve_fppe`'s. It costs one FPPE for
    each round and one linear program, and raises Undecided after `time_limit` seconds in all.

    >>> from hardmarket import Buyer, Market, OnlineMarket, solve_online
    >>> market = Market(["g"], [Buyer("ann", 2, {"g": 2}), Buyer("bob", 1, {"g": 1})])
    >>> solution = solve_online(OnlineMarket(market, 2, {"bob": (1, 1)}))
    >>> solution.revenue, solution.offline_revenue
    (Fraction(2, 1), Fraction(3, 1))
    """
    solution = compare_online(online, time_limit, method=method)
    insist(check_online_certificate(online, solution.certificate), "the online run")
    return solution


def compare_online(
    online: OnlineMarket, time_limit: float | None = None, *, method: str = "auto"
) -> OnlineSolution:
    """`solve_online` without its demand for half the optimum, so that a claim can test the half.

    Each round's FPPE and the offline optimum have still passed their own checkers.
    """
    deadline, offline = deadline_after(time_limit), offline_market(online)

    def seconds() -> float:
        return seconds_left(deadline, "the online run")

    run = run_online(online, lambda now: solve_fppe(now.market, seconds(), method=method))
    weights = exhaustion_weights(online, run)
    optimum = solve_rmvup(offline, seconds())
    return OnlineSolution(run, optimum, weights, dual_bound(offline, weights))


def offline_optimum(online: OnlineMarket, time_limit: float | None = None) -> RmvupSolution:
    """RMVUP with hindsight, as an `RmvupSolution`: one linear program for all the rounds.

    Rounds with the same buyers are joined, so `car@1-3` is the good car in rounds 1 to 3. Raises
    Undecided after `time_limit` seconds.

    >>> import hardmarket as hm
    >>> print(hm.offline_optimum(hm.figure_3()).revenue)
    39/4
    """
    return solve_rmvup(offline_market(online), time_limit)


def exhaustion_weights(online: OnlineMarket, run: OnlineRun) -> Mapping[str, Fraction]:
    """1 for each buyer who leaves with no money, and 0 for the others."""
    return FrozenDict(
        (name, ZERO if run.remaining[last - 1][name] else ONE)
        for name, (_, last) in online.active.items()
    )


def offline_spending(online: OnlineMarket, offline: RmvupSolution) -> list[dict[str, Fraction]]:
    """What each active buyer pays in each round of the offline optimum: the same all period."""
    spending = []
    for span in periods(online):
        each_round = {}
        for buyer in active_buyers(online, span[0]):
            paid = offline.outcome.payments.get(buyer.name, {})
            in_period = total(paid.get(period_good(good, span), ZERO) for good in buyer.values)
            each_round[buyer.name] = in_period / len(span)
        spending += [each_round] * len(span)
    return spending


def intermediate_solution(
    online: OnlineMarket,
    solution: OnlineSolution,
    time_limit: float | None = None,
    *,
    equilibrium: Callable[[Market, float], Outcome] = solve_fppe,
) -> tuple[Outcome, ...]:
    """Definition 3: in each round, the FPPE where a budget is at least the offline spending.

    A buyer's budget is the larger of what Algorithm 1 had left it and what it pays offline in that
    round. Over all rounds it may overspend. Another `equilibrium(market, seconds)` may break ties
    in another way.

    `solution` is from `solve_online`. Returns an `Outcome` for each round, at the cost of one FPPE
    each, and raises Undecided after `time_limit` seconds.

    >>> import hardmarket as hm
    >>> rounds = hm.intermediate_solution(hm.figure_3(), hm.solve_online(hm.figure_3()))
    >>> [str(it.revenue) for it in rounds]
    ['9/4', '6']
    """
    deadline, outcomes = deadline_after(time_limit), []
    left = {buyer.name: buyer.budget for buyer in online.market.buyers}
    for number, offline in enumerate(offline_spending(online, solution.offline), 1):
        budgets = {name: max(paid, left[name]) for name, paid in offline.items()}
        seconds = seconds_left(deadline, "the intermediate solution")
        outcomes.append(equilibrium(round_market(online, number, budgets), seconds))
        left.update(solution.run.remaining[number - 1])
    return tuple(outcomes)
