"""Check a certificate of any kind against its instance."""

from typing import Protocol

from checkers.arguments import answer_in
from checkers.duality import check_online_certificate, check_rmvup_certificate
from checkers.matching_bound import check_matching_certificate
from checkers.price_tree import check_rmfup_certificate
from checkers.report import Audit, Report, rejected
from checkers.revenue_bound import check_bound_certificate
from instances import limits
from instances.documents import Instance, format_of, member
from instances.errors import InputError, quoted
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import rational
from instances.online import OnlineMarket

PROBLEMS = ("matching", "rmfup", "rmvup", "online", "rmfup-bound")


class Certified(Protocol):
    """A solver's result, such as `solve_rmfup` returns with `certify=True`."""

    @property
    def certificate(self) -> Document | None: ...


def check_certificate(instance: Instance, document: Document | Certified) -> Report:
    """Does the certificate prove what it claims about the instance? Exact; no solver is loaded.

    `document` is a certificate as parsed JSON, or a solver's result that has a `certificate`.
    Nothing in it is trusted. An optimum that the instance states must be the one that is proved.
    The time is at most the length of the proof times the size of the instance and its clauses.
    docs/reference/certificates.md has the formats.

    A false certificate gives a Report with violations. One that is absent, is not in the format or
    has too many steps raises InputError.

    >>> import hardmarket as hm
    >>> market = hm.Market(["g"], [hm.Buyer("ann", 6, {"g": 10})])
    >>> solution = hm.solve_rmfup(market, certify=True)
    >>> hm.check_certificate(market, solution).ok
    True
    >>> print(hm.check_certificate(market, solution.certificate | {"revenue": "7"}))
    revenue: the outcome earns 6, not 7
    """
    return _check(instance, answer_in(document, "certificate", dict))


def _check(instance: Instance, document: Document) -> Report:
    if (name := format_of(document)) != "certificate":
        raise InputError(f"expected a certificate, found format {quoted(name)}")
    if (problem := member(document, "problem", str)) not in PROBLEMS:
        raise InputError(f"problem: {quoted(problem)} is not one of {', '.join(PROBLEMS)}")
    if problem == "matching" and isinstance(instance, MatchingInstance):
        _enforce_size(document, "proof")
        return check_matching_certificate(instance, document) and _agrees(
            instance, document["size"]
        )
    if problem == "rmfup" and isinstance(instance, Market):
        _enforce_size(document, "steps")
        return check_rmfup_certificate(instance, document) and _agrees(
            instance, document["revenue"]
        )
    if problem == "rmfup-bound" and isinstance(instance, Market):
        return check_bound_certificate(instance, document)
    if problem == "rmvup" and isinstance(instance, Market):
        return check_rmvup_certificate(instance, document)
    if problem == "online" and isinstance(instance, OnlineMarket):
        return check_online_certificate(instance, document)
    return rejected("instance", f"a {problem} certificate is not about this kind of instance")


def _agrees(instance: MatchingInstance | Market, proved: object) -> Report:
    """An optimum that the instance itself states must be the one that was proved."""
    audit = Audit()
    if instance.optimum is not None:
        wording = "the instance states the optimum {left}, but it is {right}"
        audit.require("optimum", instance.optimum, "==", rational(proved), wording)
    return audit.report()


def _enforce_size(document: Document, key: str) -> None:
    proofs = (part.get(key) for part in member(document, "parts", list) if isinstance(part, dict))
    steps = sum(len(proof) for proof in proofs if isinstance(proof, list))
    limits.enforce(steps, limits.MAX_CERTIFICATE_STEPS, "steps in a certificate")
