"""Does this gadget's table prove its reduction, for every instance?

A state is the set of goods that are dear. No outcome earns more than the state's cover: the owners
of the other goods, and the shared buyers who have a dear good. Covers add up over the copies of a
gadget, so it is enough to compare one copy's cover with offset + slope × f in each of its states.

See docs/mathematics/gadgets.md.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from checkers.gadget_gap import gap_objection, threshold_objection
from checkers.report import Violation
from instances import limits
from instances.display import Brief
from instances.gadget import SOURCES, CoverGadget, Gap
from instances.numbers import common_denominator, text


@dataclass(frozen=True)
class Row:
    """One state of the ports, with the helpers in a state of largest cover.

    `bits` are the variables as read back, None for a coin. `bound` is offset + slope × E[f].
    """

    dear: tuple[str, ...]
    bits: tuple[int | None, ...]
    cover: Fraction
    bound: Fraction


@dataclass(frozen=True)
class StateViolation(Violation):
    """A violation in the state in which these goods are dear."""

    state: tuple[str, ...] = ()


@dataclass(frozen=True)
class GadgetProof(Brief):
    """What `prove` found; true if `ok`.

    Attributes:
        gadget: what was checked.
        table: a row for each state of the ports, with its `dear` goods, `cover` and `bound`.
        violations: the rows that break the claim; each has its `state`.
        exact: whether the gadget is ok, and complete for every solution, not only the best ones.

    >>> import hardmarket as hm
    >>> proof = hm.prove(hm.read_gadget("max-cut"))
    >>> proof.ok, proof.exact, len(proof.table)
    (True, True, 4)
    """

    gadget: CoverGadget = field(repr=False)
    table: tuple[Row, ...] = field(repr=False)
    violations: tuple[StateViolation, ...]
    exact: bool

    @property
    def ok(self) -> bool:
        """Whether the gadget is sound, and complete wherever f is largest."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    @property
    def relation(self) -> str:
        """What the table claims of all instances, in words.

        A gadget that brings a constraint speaks of that constraint, whatever name it gives it.
        """
        gadget = self.gadget
        line = f"{text(gadget.offset)} × W + {text(gadget.slope)} × OPT"
        where = f"For every {gadget.problem} instance of total weight W"
        if gadget.problem == "matching":
            where = "For every 3D-2-Matching instance with W elements"
        elif gadget.problem not in SOURCES:
            negations = "with" if gadget.predicate.negations else "without"
            where = f"For every sum of the gadget's own constraint, {negations} negations"
            where += " and of total weight W"
        if self.ok and not self.exact:
            equality = "with equality where every constraint can have its best"
            return f"{where}, RMFUP ≤ {line}, {equality}."
        return f"{where}, RMFUP = {line}."

    @property
    def threshold(self) -> Fraction | None:
        """The share of RMFUP above which the cited gap makes approximation NP-hard, if any."""
        gap = self.gadget.gap
        return None if gap is None or self.objection else self._share(gap)

    @property
    def objection(self) -> str:
        """Why there is no threshold; empty if there is one.

        A gadget that is not exact carries only a gap from instances that are all but satisfiable.
        """
        predicate, gap = self.gadget.predicate, self.gadget.gap
        if not self.ok:
            return "The gadget fails its table"
        if gap is None:
            return "The gadget cites no gap"
        if not self.exact and gap.yes != max(predicate.table):
            return "The cited gap needs an exact gadget"
        return threshold_objection(self._share(gap)) or gap_objection(predicate, gap)

    def _share(self, gap: Gap) -> Fraction:
        offset, slope = self.gadget.offset, self.gadget.slope
        return (offset + slope * gap.no) / (offset + slope * gap.yes)


def prove(gadget: CoverGadget) -> GadgetProof:
    """Check a gadget in every state of its goods, exactly and with no solver.

    The time doubles with each good, to a few seconds at the limit of 20.

    >>> import hardmarket as hm
    >>> print(hm.prove(hm.read_gadget("max-3lin")).threshold)
    13/14
    """
    predicate, table = gadget.predicate, tuple(_rows(gadget))
    violations, exact = [], True
    for row in table:
        if row.cover > row.bound:
            violations.append(_violation("sound", row, "<="))
        elif row.cover < row.bound and None not in row.bits and predicate.allows(row.bits):
            exact = False
            if predicate.exclusive or predicate.mean(row.bits) == max(predicate.table):
                violations.append(_violation("complete", row, ">="))
    return GadgetProof(gadget, table, tuple(violations), exact and not violations)


def _rows(gadget: CoverGadget) -> Iterator[Row]:
    goods = (*gadget.ports, *gadget.helpers)
    covers, scale = _covers(gadget, goods)
    step = 1 << len(gadget.ports)
    for ports in range(step):
        state = max(range(ports, len(covers), step), key=covers.__getitem__)
        dear = tuple(good for bit, good in enumerate(goods) if state >> bit & 1)
        bits = tuple(
            read_back({sign: sign + variable in dear for sign in gadget.signs})
            for variable in gadget.predicate.variables
        )
        bound = gadget.offset + gadget.slope * gadget.predicate.mean(bits)
        yield Row(dear, bits, Fraction(covers[state], scale), bound)


def read_back(dear: Mapping[str, int]) -> int | None:
    """A variable, from whether its port of each sign is dear; None if two ports disagree."""
    says = {it ^ (sign == "~") for sign, it in dear.items()}
    return int(says.pop()) if len(says) == 1 else None


def _covers(gadget: CoverGadget, goods: tuple[str, ...]) -> tuple[list[int], int]:
    """Each state's cover times a scale. Bit k of a state says that good k is dear.

    Start from all the shared budgets. A cheap good adds its owner, and a buyer whose goods are all
    cheap takes its budget away: so a cover is a sum over the subsets of the cheap goods.
    """
    terms = [(budget, ()) for budget, _ in gadget.buyers] + [
        *((budget, (good,)) for good, budget in gadget.owners.items()),
        *((-budget, wanted) for budget, wanted in gadget.buyers),
    ]
    scale = common_denominator(money for money, _ in terms)
    most = sum(abs(money) for money, _ in terms) * scale
    limits.enforce(int(most).bit_length() << len(goods), 2**32, "bits in a gadget's table")
    sums = [0] * (1 << len(goods))
    for money, cheap in terms:
        sums[sum(1 << goods.index(good) for good in cheap)] += int(money * scale)
    for bit in (1 << position for position in range(len(goods))):
        for subset in range(len(sums)):
            if subset & bit:
                sums[subset] += sums[subset - bit]
    return sums[::-1], scale  # the dear goods are the complement of the cheap ones


def _violation(condition: str, row: Row, relation: str) -> StateViolation:
    state = f"with {', '.join(row.dear)} dear" if row.dear else "with no good dear"
    side = "more" if relation == "<=" else "less"
    message = f"{state}, the cover is {text(row.cover)}, {side} than the claimed {text(row.bound)}"
    return StateViolation(condition, message, row.cover, relation, row.bound, state=row.dear)
