"""Find the best gadget for a problem, prove it, and prove that its class has none better."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd

from checkers.gadget_class import MAX_LIFTS, GadgetClass, cover_terms
from checkers.gadget_gap import gap_objection, threshold_objection
from checkers.gadget_table import GadgetProof, prove
from exact.deadlines import deadline_after
from exact.errors import SolverError, Undecided
from instances import limits
from instances.documents import texts
from instances.errors import InputError, quoted
from instances.frozen import FrozenDict
from instances.gadget import SOURCES, CoverGadget
from instances.jsontext import Document
from instances.numbers import ZERO, common_denominator, text

WIDTH = 4
_MAX_ENTRIES = 2**29
"""Of the whole linear program: its states times its terms."""


@dataclass(frozen=True)
class Synthesis:
    """What `synthesize` found.

    Attributes:
        proof: the checked table of the `gadget`.
        bound: no gadget of the class has a lower threshold, by a dual solution checked exactly.
        searched: the class, in words.
        duals: for each choice of ports, the multiples of states' rows that prove its bound.

    >>> import hardmarket as hm
    >>> found = hm.synthesize("matching")
    >>> print(found.threshold, found.optimal)
    664/665 True
    """

    proof: GadgetProof
    bound: Fraction
    searched: str
    duals: tuple[Document, ...] = field(repr=False)

    @property
    def gadget(self) -> CoverGadget:
        """The best gadget found."""
        return self.proof.gadget

    @property
    def threshold(self) -> Fraction:
        """The gadget's threshold."""
        return self.proof.threshold or Fraction(1)

    @property
    def optimal(self) -> bool:
        """Whether the threshold meets the bound."""
        return self.threshold == self.bound

    def document(self) -> Document:
        """What `synthesize --json` prints. It is a gadget file too."""
        figures = texts({"threshold": self.threshold, "bound": self.bound})
        grounds = {"optimal": self.optimal, "class": self.searched, "duals": list(self.duals)}
        return self.gadget.document() | figures | grounds


def synthesize(
    problem: str | CoverGadget, width: int = WIDTH, time_limit: float | None = None
) -> Synthesis:
    """The gadget with the lowest threshold, among those whose buyers want at most `width` goods.

    `problem` is matching, max-cut or max-3lin, or a gadget whose constraint and gap are used. It
    takes seconds. It raises Undecided at the time limit, or if the answer cannot be made exact.

    >>> import hardmarket as hm
    >>> print(hm.prove(hm.synthesize("matching").gadget).threshold)
    664/665
    """
    from exact.synthesis import best_weights

    deadline = deadline_after(time_limit)
    if isinstance(problem, CoverGadget):
        name, predicate, gap = problem.problem, problem.predicate, problem.gap
    elif problem in SOURCES:
        name, (predicate, gap) = problem, SOURCES[problem]
    else:
        raise InputError(f"problem: {quoted(problem)} is not one of {', '.join(SOURCES)}")
    if gap is None:
        raise InputError("the best gadget depends on the gap, and this one cites none")
    if type(width) is not int or width < 1:
        raise InputError(f"width: expected 1 or more, found {quoted(width)}")
    _refuse(gap_objection(predicate, gap))
    proofs, bounds, duals = [], [], []
    for signs in [("", "~")] if predicate.negations else [("",), ("~",), ("", "~")]:
        kind = GadgetClass(predicate, gap, signs)
        goods = list(kind.goods)
        terms = list(cover_terms(len(goods), min(width, len(goods))))
        limits.enforce(len(terms) << len(goods), _MAX_ENTRIES, "entries in a gadget's program")
        found = best_weights(kind, terms, deadline)
        bounds.append(found.least_threshold)
        rows = [{"dear": _named(goods, s), "times": text(it)} for s, it in found.dual.items()]
        duals.append({"goods": goods, "bound": text(bounds[-1]), "rows": rows})
        if found.slope:
            numbers = [found.slope, *found.weights.values()]
            scale = Fraction(common_denominator(numbers), gcd(*(it.numerator for it in numbers)))
            owners, buyers = dict.fromkeys(goods[: len(signs) * len(predicate.variables)], ZERO), []
            for term, weight in found.weights.items():
                if term.pays[0]:
                    owners[_named(goods, term.mask)[0]] = weight * scale
                else:
                    buyers.append((weight * scale, tuple(_named(goods, term.mask))))
            claim = (1 - found.slope * gap.yes) * scale, found.slope * scale
            gadget = CoverGadget(name, predicate, gap, *claim, FrozenDict(owners), tuple(buyers))
            proofs.append(prove(gadget))
            if proofs[-1].ok:
                _refuse(threshold_objection(1 - found.slope * (gap.yes - gap.no)))
    helpers = "any helpers" if len(kind.rows) <= MAX_LIFTS else "no helpers"
    gadgets = "gadgets" if gap.yes == max(predicate.table) else "exact gadgets"
    ports = "both ports" if predicate.negations else "any ports"
    searched = f"{gadgets} for {name} with {ports}, {helpers}, and buyers of up to {width} goods"
    if min(bounds) >= 1:
        raise InputError(f"there is no threshold below 1 among the {searched}")
    if not (true := [it for it in proofs if it.threshold is not None]):
        raise Undecided("the gadget could not be made exact")
    best = min(true, key=lambda proof: proof.threshold or 1)
    result = Synthesis(best, min(bounds), searched, tuple(duals))
    if result.threshold < result.bound:
        raise SolverError("a proved gadget is better than the bound of its class")
    return result


def _refuse(objection: str) -> None:
    if objection:
        raise InputError(f"{objection}, so no gadget has a threshold")


def _named(goods: list[str], state: int) -> list[str]:
    return [good for bit, good in enumerate(goods) if state >> bit & 1]
