"""Gadgets as data: a tiny cover market for one constraint. See docs/guides/prove-a-gadget.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from instances import limits
from instances.boolean import scopes
from instances.constraints import CUT, ELEMENT, EVEN, Predicate
from instances.display import Brief
from instances.documents import format_of, header, member, number_in, require_fields, texts
from instances.errors import InputError, quoted, within
from instances.frozen import assign, checked_name, distinct, number_map
from instances.jsontext import Document
from instances.numbers import amount, rational, text

MAX_GOODS, MAX_VARIABLES = 20, 8


@dataclass(frozen=True)
class Gap:
    """A cited theorem: an optimum of `yes` × W is NP-hard to tell from one of `no` × W.

    A theorem about a ratio r, on instances whose optimum is at least d × W, gives the same
    threshold as the gap from d to r × d, provided that the gadget's offset is not negative. Only
    the gaps in `SOURCES` are read in that way.
    """

    yes: Fraction
    no: Fraction
    assumes: str


SOURCES: Mapping[str, tuple[Predicate, Gap]] = {
    "matching": (
        ELEMENT,
        Gap(
            Fraction(1, 6),
            Fraction(1, 6) * Fraction(94, 95),
            "3D-2-Matching is NP-hard to approximate within 94/95 (Chlebík and Chlebíková 2006)",
        ),
    ),
    "max-cut": (
        CUT,
        Gap(
            Fraction(1, 2),
            Fraction(1, 2) * Fraction(16, 17),
            "Max-Cut is NP-hard to approximate within 16/17 + ε (Håstad 2001; Trevisan, Sorkin, "
            "Sudan and Williamson 2000)",
        ),
    ),
    "max-3lin": (
        EVEN,
        Gap(
            Fraction(1),
            Fraction(1, 2),
            "it is NP-hard to tell Max-3-Lin systems in which 1 − ε of the weight can hold from "
            "those in which at most 1/2 + ε can (Håstad 2001)",
        ),
    ),
}
"""The problems that a gadget may name without bringing a table."""

_TAKEN = ("independent-set",)
"""Its reduction is two gadgets, so no file has ever stood for it."""

_FIELDS = ("problem", "constraint", "gap", "offset", "slope", "owners", "buyers")
_REMARKS = ("format", "version", "name", "description", "comment", "note", "provenance")
_FINDINGS = ("threshold", "bound", "optimal", "class", "duals")
"""What `synthesize` writes beside a gadget. Like the remarks, these are never read."""
_HOMES = dict.fromkeys(("variables", "table", "negations"), "constraint")
_HOMES |= dict.fromkeys(("yes", "no", "assumes"), "gap")


@dataclass(frozen=True)
class CoverGadget(Brief):
    """A market for one constraint, and its claim: it earns `offset` + `slope` × f.

    Make one with `read_gadget`, or from a dictionary with `CoverGadget.from_document`. One that
    is not well formed is an InputError, and `prove` checks its claim.

    Attributes:
        problem: the source problem's name.
        predicate: the constraint's function f.
        gap: the cited hardness of the source problem, if any.
        owners: for a good, the budget and value of the buyer who wants it alone.
        buyers: the budget and the goods of each shared buyer.

    >>> import hardmarket as hm
    >>> hm.read_gadget("max-cut").ports
    ('x', 'y')
    """

    problem: str
    predicate: Predicate
    gap: Gap | None
    offset: Fraction
    slope: Fraction
    owners: Mapping[str, Fraction]
    buyers: tuple[tuple[Fraction, tuple[str, ...]], ...]

    def __post_init__(self) -> None:
        """The cover lemma needs all of this, so no gadget exists without it."""
        variables, buyers = self.predicate.variables, []
        for position, (budget, goods) in enumerate(self.buyers):
            with within(f"buyers[{position}]"):
                if not distinct((checked_name(good, "good") for good in goods), "good"):
                    raise InputError("goods: expected at least one")
                with within("budget"):
                    buyers.append((amount(budget), tuple(goods)))
        for good in self.owners:
            checked_name(good, "good")
        owners = number_map(self.owners, amount, "owner", sparse=False)
        assign(self, owners=owners, buyers=tuple(buyers))
        assign(self, **{key: number_in(vars(self), key) for key in ("offset", "slope")})
        if self.slope <= 0:
            raise InputError(f"slope: it must be positive, not {text(self.slope)}")
        _require_source(self.problem, self.predicate, self.gap)
        limits.enforce(len(self._named), MAX_GOODS, "goods in a gadget")
        for good in self._named.keys() - self.ports:
            if good.removeprefix("~") in ("x", "y", "z"):
                raise InputError(f"{good} is a port, but the variables are {', '.join(variables)}")
        signs = {tuple(sign + it in self._named for sign in ("", "~")) for it in variables}
        if len(signs) > 1 or not self.ports:
            found = ", ".join(self.ports) or "none"
            raise InputError(f"all variables need the same ports, at least one; found: {found}")
        if self.predicate.negations and signs != {(True, True)}:
            raise InputError("a constraint may negate a variable, so each needs both of its ports")

    @cached_property
    def _named(self) -> dict[str, None]:
        return dict.fromkeys([*self.owners, *(good for _, goods in self.buyers for good in goods)])

    @cached_property
    def ports(self) -> tuple[str, ...]:
        """The goods that stand for variables: `x` is dear when x = 1, and `~x` when x = 0."""
        names = (sign + it for it in self.predicate.variables for sign in ("", "~"))
        return tuple(name for name in names if name in self._named)

    @cached_property
    def signs(self) -> tuple[str, ...]:
        """What a variable's ports have before its name: "", "~" or both."""
        return tuple(it for it in ("", "~") if it + self.predicate.variables[0] in self._named)

    @cached_property
    def helpers(self) -> tuple[str, ...]:
        """The other goods, of which each constraint gets copies of its own."""
        return tuple(good for good in self._named if good not in self.ports)

    def document(self) -> Document:
        """The gadget as JSON."""
        document = header("gadget") | {"problem": self.problem}
        if self.problem not in SOURCES:
            document["constraint"] = {
                "variables": list(self.predicate.variables),
                "table": list(map(text, self.predicate.table)),
                "negations": self.predicate.negations,
            }
            if self.gap is not None:
                sides = texts({"yes": self.gap.yes, "no": self.gap.no})
                document["gap"] = sides | {"assumes": self.gap.assumes}
        buyers = [{"budget": text(budget), "goods": list(goods)} for budget, goods in self.buyers]
        claim = texts({"offset": self.offset, "slope": self.slope})
        return document | claim | {"owners": texts(self.owners), "buyers": buyers}

    @classmethod
    def from_document(cls, document: Document) -> "CoverGadget":
        """The gadget that the document describes; an InputError if it is not in the format."""
        if (name := format_of({"format": "gadget"} | document)) != "gadget":
            raise InputError(f"expected a gadget, found format {quoted(name)}")
        owners = member(document, "owners", dict) if "owners" in document else {}
        _refuse_other_fields(document)
        buyers = []
        for position, row in enumerate(member(document, "buyers", list)):
            with within(f"buyers[{position}]"):
                buyers.append((number_in(row, "budget"), tuple(member(row, "goods", list))))
                require_fields(row, ("name", "budget", "goods"))
        problem = member(document, "problem", str)
        claim = number_in(document, "offset"), number_in(document, "slope")
        return cls(problem, *_source(problem, document), *claim, owners, tuple(buyers))


def _refuse_other_fields(document: Document) -> None:
    """A field that was passed over would leave another gadget to be proved."""
    for key in document:
        if key in _HOMES:
            raise InputError(f'{key}: this field belongs inside "{_HOMES[key]}"')
        if key != "owners" and str(key).lower().startswith("owner"):
            raise InputError(f"there is no field {quoted(key)}; did you mean owners?")
    require_fields({k: v for k, v in document.items() if k not in _FINDINGS}, _FIELDS + _REMARKS)


def _require_source(problem: str, predicate: Predicate, gap: Gap | None) -> None:
    if problem in SOURCES:
        if (predicate, gap) != SOURCES[problem]:
            raise InputError(f"{problem} has its own constraint and gap")
    elif gap is not None:
        mean, most = predicate.mean([None] * len(predicate.variables)), max(predicate.table)
        if not mean <= gap.no < gap.yes <= most:
            raise InputError(
                f"gap: every optimum is from {text(mean)} to {text(most)} of the weight, so no and "
                "yes must be in that range, and no below yes"
            )


def _source(problem: str, document: Document) -> tuple[Predicate, Gap | None]:
    if problem in SOURCES:
        for key in document.keys() & {"constraint", "gap"}:
            raise InputError(f"{key}: {problem} has its own; give your problem another name")
        return SOURCES[problem]
    if problem in _TAKEN:
        raise InputError(f"problem: {quoted(problem)} is taken; give yours another name")
    if "constraint" not in document:
        raise InputError(
            f"problem: {quoted(problem)} is not one of {', '.join(SOURCES)}, so the gadget needs a "
            '"constraint" with its table'
        )
    with within("constraint"):
        predicate = _predicate(document["constraint"])
    if document.get("gap") is None:
        return predicate, None
    with within("gap"):
        given = document["gap"]
        sides = number_in(given, "yes"), number_in(given, "no")
        require_fields(given, ("yes", "no", "assumes"))
        return predicate, Gap(*sides, member(given, "assumes", str))


def _predicate(given: Document) -> Predicate:
    entries = member(given, "table", list)
    require_fields(given, ("variables", "table", "negations"))
    count = len(entries).bit_length() - 1
    limits.enforce(count, MAX_VARIABLES, "variables in a constraint")
    names = member(given, "variables", list) if "variables" in given else list("xyz"[:count])
    if not names or len(entries) != 2 ** len(names):
        raise InputError(
            f"table: found {len(entries)} entries; k variables take 2^k, and past three they need "
            'their names under "variables"'
        )
    names = [checked_name(it, "variable") for it in names]
    (variables,) = scopes(names, [names], count, "variable", "variables")
    if any(it.startswith("~") for it in variables):
        raise InputError("variables: a name cannot start with ~")
    if not isinstance(negations := given.get("negations", False), bool):
        raise InputError(f"negations: expected true or false, found {quoted(negations)}")
    with within("table"):
        return Predicate(variables, tuple(map(rational, entries)), negations)
