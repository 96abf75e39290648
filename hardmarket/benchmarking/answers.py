"""A planted instance's market, its certificate, and the instance with no trace of its answer."""

from typing import Any

from checkers.certificate import check_certificate
from exact.errors import insist
from instances.boolean import Graph, XorSystem
from instances.documents import Instance, header, to_document
from instances.errors import InputError
from instances.generators.planted import Planting
from instances.generators.planted_xor import XorPlanting
from instances.generators.provenance import provenance
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import text
from reductions.paper.market import PAPER_GADGET, good_name
from reductions.problems import source_problem


def whole_reduction(problem: str) -> Any:
    """A planted problem's own reduction, which has every one of the optional functions."""
    return source_problem(problem).reduction


def planted_market(planting: Planting | XorPlanting) -> Market:
    """The instance's market, with its optimum stated."""
    if isinstance(planting, Planting):
        return PAPER_GADGET.market(planting.instance)
    reduction, system = whole_reduction("max-3lin"), planting.instance
    market, optimum = reduction.forward(system), reduction.optimum(system, len(system.equations))
    return Market(market.goods, market.buyers, optimum, market.provenance)


def planted_certificate(planting: Planting | XorPlanting, market: bool = False) -> Document:
    """A certificate of a planted optimum, for `check_certificate`.

    Args:
        planting: what `plant` returns.
        market: certify the instance's market, and not the instance. An XOR system needs this.

    Returns:
        The checked certificate, with the instance's provenance. It is made and checked in linear
        time, if a matching's hidden parts have a fixed size.

    Raises:
        InputError: an XOR system without `market`.

    >>> from hardmarket import plant, planted_certificate
    >>> planted_certificate(plant("planted-xor", 10), market=True)["revenue"]
    '140'
    """
    from exact.certify import matching_certificate, rmfup_certificate

    if isinstance(planting, XorPlanting):
        if not market:
            raise InputError("an XOR system has no certificate, but its market has: add --market")
        certificate = _xor_certificate(planting)
    elif market:
        outcome = PAPER_GADGET.lift(planting.instance, planting.selected)
        goods = [[good_name(position) for position in part] for part in planting.parts]
        certificate = rmfup_certificate(planted_market(planting), outcome, goods)
    else:
        certificate = matching_certificate(planting.instance, planting.selected, planting.parts)
    return certificate | {"provenance": planting.instance.provenance}


def _xor_certificate(planting: XorPlanting) -> Document:
    """One step, with β = 1 for the buyers of clauses, who want three goods, and 0 for the rest.

    The clauses' budgets come to 8 for each equation. Beside those, a good earns 1 for each equation
    that it is in: no more if it is cheap, and only its pairs' budgets if it is dear. That is 14.
    """
    market = planted_market(planting)
    outcome = whole_reduction("max-3lin").lift(planting.instance, planting.assignment)
    beta = [int(len(buyer.values) == 3) for buyer in market.buyers]
    revenue, step = text(outcome.revenue), {"rule": "close", "beta": beta, "scale": 1}
    certificate = header("certificate") | {
        "problem": "rmfup",
        "revenue": revenue,
        "outcome": to_document(outcome),
        "parts": [{"goods": list(market.goods), "bound": revenue, "steps": [step]}],
    }
    insist(check_certificate(market, certificate), "the RMFUP certificate")
    return certificate


def blinded(instance: Instance | Graph | XorSystem) -> Document:
    """The instance's document without its optimum, and with nothing to make it again from.

    The seed would give away the whole answer, and the family and parameters the optimum.
    """
    document = to_document(instance) | {"provenance": provenance("withheld", None)}
    document.pop("optimum", None)
    return document
