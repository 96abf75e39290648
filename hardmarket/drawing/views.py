"""What can be drawn, and how large it may be."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

from checkers.arguments import answer_in
from checkers.feasibility import require_known_names
from exact.online import OnlineRun
from hardmarket.drawing.graphs import graph_picture, xor_picture
from hardmarket.drawing.kinds import FORMATS, MAX_DISCS, Other, other_picture
from hardmarket.drawing.markets import market_picture
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.triplets import instance_picture, rounding_picture
from hardmarket.runs.results import ClaimResult
from instances import limits
from instances.boolean import Graph, XorSystem
from instances.concave import ConcaveMarket
from instances.documents import Instance, format_of, instance_from, member, outcome_from
from instances.errors import InputError, quoted
from instances.files import expect
from instances.gadget import CoverGadget
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import ZERO
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.rng import Rng
from reductions.gadgets.cover import gadget_market
from reductions.paper.market import PAPER_GADGET, Gadget, element_name, good_name
from reductions.paper.rounding import Rounding, round_feasible, round_outcome

MAX_ROWS, MAX_VALUES = 250, 600

Drawable = Instance | Graph | XorSystem | Other | CoverGadget


def draw(instance: Drawable | ClaimResult | Document, outcome: object = None) -> Picture:
    """A `Picture` of an instance, a market, a gadget or a counterexample.

    Args:
        instance: an instance of any shipped problem, or a market of any kind; a
            `CoverGadget`, for the market of one constraint; or a refuted `ClaimResult` or its
            `tally.counterexample`, for its outcome on the market that it belongs to.
        outcome: for a market, an outcome or a solver's result, which is shown as it is,
            feasible or not. For a source instance, a solution or a solver's result, shown in gold.

    An InputError says that the outcome is of another market, or that there is too much to draw:
    over 100 triplets or vertices, 250 buyers or goods, or 600 values.

    >>> import hardmarket as hm
    >>> market = hm.example_1()
    >>> "ann (pays 6 of 6)" in hm.draw(market, hm.solve_rmfup(market)).svg()
    True
    """
    if isinstance(instance, Other):
        values = {} if outcome is None else getattr(outcome, "answer", outcome)
        if not isinstance(values, Mapping):
            raise InputError("expected a value for each name; an outcome is drawn on its market")
        return other_picture(
            instance, {str(name) for name, it in values.items() if it not in (0, -1)}
        )
    if isinstance(instance, ClaimResult | Mapping):
        if outcome is not None:
            raise InputError("a counterexample has its own outcome")
        return draw(*_counterexample(instance))  # type: ignore[arg-type]
    if isinstance(instance, MatchingInstance):
        limits.enforce(len(instance.triplets), MAX_DISCS, "triplets in a drawing")
        return instance_picture(instance, _selected(instance, outcome))
    if isinstance(instance, Graph):
        limits.enforce(len(instance.vertices), MAX_DISCS, "vertices in a drawing")
        return graph_picture(instance, _ones(instance.vertices, outcome))
    if isinstance(instance, XorSystem):
        size = len(instance.variables) + len(instance.equations)
        limits.enforce(size, MAX_DISCS, "variables and equations in a drawing")
        return xor_picture(instance, _ones(instance.variables, outcome))
    if isinstance(instance, CoverGadget):
        return _market(gadget_market(instance), outcome)
    return _market(instance, outcome)


def drawable_from(document: Document) -> Drawable:
    """The instance, market or gadget that the document describes."""
    name = format_of({"format": "gadget"} | document if "slope" in document else document)
    if name == "gadget":
        return CoverGadget.from_document(document)
    if name == "instance":
        raise InputError("an instance of your own problem has no picture")
    if name in FORMATS:
        fields = {key: it for key, it in document.items() if key != "k"}
        return FORMATS[name].from_document(fields)  # type: ignore[no-any-return]
    return instance_from(document)


def _counterexample(given: ClaimResult | Document) -> tuple[Drawable, object]:
    """The image with its solution, if the counterexample has one; or else the instance."""
    if isinstance(given, ClaimResult):
        if given.tally.counterexample is None:
            raise InputError(f"{given.id} has no counterexample")
        if given.kind == "table":
            raise InputError(f"{given.id} fails in a row of its table: draw the gadget itself")
        given = given.tally.counterexample
    part = next((it for it in ("market", "target") if it in given), "instance")
    thing = drawable_from(member(given, part, dict))
    solution = given.get("solution", {}) if part == "target" else {}
    if (values := solution.get("assignment")) and "order" not in solution:
        on_vertices = isinstance(thing, Graph) and set(values) <= set(thing.vertices)
        if isinstance(thing, Other) or (
            on_vertices and all(it in (0, 1) for it in values.values())
        ):
            return thing, values
    if "outcome" in given and isinstance(thing, Market | OnlineMarket | ConcaveMarket):
        return thing, outcome_from(given["outcome"])
    return thing, None


def _market(market: Market | OnlineMarket | ConcaveMarket, given: object) -> Picture:
    windows, period = None, ""
    if isinstance(market, OnlineMarket):
        windows, market, period = market.active, market.market, " in one round"
        if isinstance(run := getattr(given, "run", given), OnlineRun):
            given, period = _summed(run), " in all rounds"
    bare = market.without_values() if isinstance(market, ConcaveMarket) else expect(market, Market)
    rows = max(len(market.buyers), len(market.goods))
    limits.enforce(rows, MAX_ROWS, "buyers or goods in a drawing")
    limits.enforce(sum(len(it.values) for it in market.buyers), MAX_VALUES, "values in a drawing")
    outcome = None if given is None else answer_in(given, "outcome", Outcome, VariableOutcome)
    if outcome is not None:
        require_known_names(bare, outcome)
    return market_picture(market, outcome, windows, period)


def _summed(run: OnlineRun) -> VariableOutcome:
    payments: dict[str, dict[str, Fraction]] = {}
    for outcome in run.rounds:
        for buyer, paid in outcome.payments.items():
            row = payments.setdefault(buyer, {})
            row |= {good: row.get(good, ZERO) + payment for good, payment in paid.items()}
    return VariableOutcome({}, payments)


def _selected(instance: MatchingInstance, given: object) -> Collection[int]:
    chosen: Any = (
        () if given is None else getattr(given, "selected", getattr(given, "answer", given))
    )
    positions = range(len(instance.triplets))
    if not isinstance(chosen, Collection) or not all(it in positions for it in chosen):
        raise InputError("expected positions of triplets; an outcome is drawn on its market")
    return chosen


def _ones(names: Collection[str], given: object) -> Collection[str]:
    bits = {} if given is None else getattr(given, "answer", given)
    if not isinstance(bits, Mapping):
        raise InputError("expected a 0 or a 1 for each name; an outcome is drawn on its market")
    for name, bit in bits.items():
        if str(name) not in names or bit not in (0, 1):
            raise InputError(
                f"expected a known name with 0 or 1, found {quoted(name)}: {quoted(bit)}"
            )
    return {str(name) for name, bit in bits.items() if bit}


def draw_rounding(
    instance: MatchingInstance,
    outcome: object = None,
    gadget: Gadget = PAPER_GADGET,
    seed: int = 0,
) -> Picture:
    """A `Picture` of the paper's rounding: the outcome, and the state after each phase.

    Args:
        instance: a matching instance of at most 100 triplets.
        outcome: a feasible outcome of its market, or a solver's result; any other is an InputError.
            By default a random one, picked so that many phases act.
        gadget: the numbers of that market.
        seed: of the random outcome.

    >>> import hardmarket as hm
    >>> "IV: sell partial goods" in hm.draw_rounding(hm.k4()).svg()
    True
    """
    size = len(expect(instance, MatchingInstance).triplets)
    limits.enforce(size, MAX_DISCS, "triplets in a drawing")
    if outcome is None:
        rng = Rng("drawing", seed)
        outcomes = (_sample(instance, gadget, rng) for _ in range(2000 // max(size, 10)))
        outcome = max(outcomes, key=lambda it: _interest(round_feasible(instance, it, gadget)))
    priced = answer_in(outcome, "outcome", Outcome)
    return rounding_picture(instance, round_outcome(instance, priced, gadget))


def _sample(instance: MatchingInstance, gadget: Gadget, rng: Rng) -> Outcome:
    """Each element splits its payment in halves, and each price is the least that is feasible."""
    prices = {good_name(position): ZERO for position in range(len(instance.triplets))}
    payments: dict[str, dict[str, Fraction]] = {}
    for element, holders in instance.holders.items():
        row = payments[element_name(element)] = {}
        for good in (good_name(rng.choice(holders)), good_name(rng.choice(holders))):
            row[good] = row.get(good, ZERO) + gadget.element_payment / 2
            prices[good] += gadget.element_payment / 2
    return Outcome.from_payments(prices, payments)


def _interest(rounding: Rounding) -> tuple[int, int]:
    changes = sum(before != after for (_, before), (_, after) in pairwise(rounding.states))
    return changes, len(rounding.selected)
