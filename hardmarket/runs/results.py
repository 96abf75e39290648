"""What a verification found: cases added up into one row for each claim."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from checkers.gadget_table import GadgetProof
from hardmarket.runs.coverage import Coverage
from instances.display import Brief, Sheet, Tabular, counted
from instances.documents import header
from instances.jsontext import Document
from instances.numbers import rational, text
from reductions.claims.claim import CaseResult, ClaimRole, Mark, Verdict
from reductions.claims.study import Study, content

if TYPE_CHECKING:
    from hardmarket.settings import Settings
    from reductions.checks.approximation import Constants
    from reductions.checks.margin import Margin

_COUNTS = ("cases", "non_vacuous", "refuted", "undecided", "not_applicable", "on_solver_word")


@dataclass
class Tally(Brief):
    """Counts for one claim. `cases` are the decided ones; `counterexample` is the smallest seen.

    `points` are the cases' plotting points, rounded to floats, without repeats. `counted` has the
    number of instances under each mark, such as "every_solution" and "yes_instances".
    """

    cases: int = 0
    non_vacuous: int = 0
    refuted: int = 0
    undecided: int = 0
    not_applicable: int = 0
    on_solver_word: int = 0
    least_slack: Fraction | None = None
    note: str = ""
    counterexample: Document | None = None
    points: set[tuple[float, float]] = field(default_factory=set)
    counted: dict[str, int] = field(default_factory=dict)

    def count(self, case: CaseResult, study: Study[Any]) -> None:
        """Add one case."""
        if isinstance(case, Mark):
            self.merge(Tally(counted={case.message: 1}))
            return
        if case.verdict is Verdict.UNDECIDED:
            self.merge(Tally(undecided=1, note=case.message))
            return
        if case.verdict is Verdict.NOT_APPLICABLE:
            self.merge(Tally(not_applicable=1, note=case.message))
            return
        self.cases += 1
        self.on_solver_word += study.on_solver_word
        if not case.vacuous:
            self.non_vacuous += 1
            self._lower_slack(case.slack)
        if case.point is not None and max(map(abs, case.point)) < 10**300:
            self.points.add((float(case.point[0]), float(case.point[1])))
        if case.verdict is Verdict.REFUTED:
            self.refuted += 1
            if self.counterexample is None:
                found = {"message": case.message, "instance": study.document()}
                self.counterexample = found | study.evidence(case.outcome)

    def merge(self, other: "Tally") -> None:
        """Add another tally of the same claim."""
        if not self.note or (other.undecided and not self.undecided):
            self.note = other.note
        for name in _COUNTS:
            setattr(self, name, getattr(self, name) + getattr(other, name))
        self._lower_slack(other.least_slack)
        self.points |= other.points
        for name, count in other.counted.items():
            self.counted[name] = self.counted.get(name, 0) + count
        found = [it for it in (self.counterexample, other.counterexample) if it is not None]
        self.counterexample = min(found, key=_bulk, default=None)

    @property
    def verdict(self) -> Verdict:
        """One case can refute or leave it open; vacuous cases never make it hold."""
        if self.refuted:
            return Verdict.REFUTED
        if self.undecided:
            return Verdict.UNDECIDED
        return Verdict.HOLDS if self.non_vacuous else Verdict.NOT_APPLICABLE

    @property
    def every_solution(self) -> int:
        """On how many instances the claim was checked for every solution of the image."""
        return self.counted.get("every_solution", 0)

    def marks(self) -> Document:
        """What is `counted`, as JSON: a number by name, or numbers by reason under a name."""
        found: Document = {}
        for key, count in self.counted.items():
            name, _, reason = key.partition(": ")
            found[name] = found.get(name, {}) | {reason: count} if reason else count
        return found

    def counts(self) -> Document:
        """The counts and the least slack, as JSON."""
        slack = None if self.least_slack is None else text(self.least_slack)
        return {name: getattr(self, name) for name in _COUNTS} | {"least_slack": slack}

    def document(self) -> Document:
        """Everything, as JSON that `from_document` reads."""
        points = [[repr(x), repr(y)] for x, y in sorted(self.points)]
        rest = {"note": self.note, "counterexample": self.counterexample, "points": points}
        return self.counts() | rest | ({"counted": self.counted} if self.counted else {})

    @classmethod
    def from_document(cls, document: Document) -> "Tally":
        """The tally that wrote this document."""
        slack = document["least_slack"]
        return cls(
            **{name: document[name] for name in _COUNTS},
            least_slack=None if slack is None else rational(slack),
            note=document["note"],
            counterexample=document["counterexample"],
            points={(float(x), float(y)) for x, y in document["points"]},
            counted=dict(document.get("counted", {})),
        )

    def _lower_slack(self, slack: Fraction | None) -> None:
        if slack is not None and (self.least_slack is None or slack < self.least_slack):
            self.least_slack = slack


def _bulk(counterexample: Document) -> int:
    return len(content(counterexample["instance"]))


@dataclass(frozen=True)
class ClaimResult(Brief):
    """One row of a `Verification`: a claim, and the `tally` of its cases.

    On `given` instances, a claim need not apply and a misprint need not show. `kind` is statement,
    table, assumption, misprint or necessity. `theorem` names a proof that Lean has accepted.

    >>> import hardmarket as hm
    >>> row = hm.verify([hm.k4()])["lemma-3"]
    >>> print(row.verdict, row.evidence, row.tally.cases)
    holds tested 1
    """

    id: str
    statement: str
    expected: Verdict
    tally: Tally
    given: bool = False
    kind: ClaimRole = "statement"
    theorem: str | None = None
    _gist = ("id", "verdict", "ok", "note")

    @property
    def verdict(self) -> Verdict:
        """What the cases say."""
        return self.tally.verdict

    @property
    def evidence(self) -> str:
        """proved, for all instances by Lean or a table; assumed, if cited; and otherwise tested."""
        if self.theorem is not None or (self.kind == "table" and self.verdict is Verdict.HOLDS):
            return "proved"
        return "assumed" if self.kind == "assumption" else "tested"

    @property
    def ok(self) -> bool:
        """Whether the verdict is the expected one."""
        if self.given and self.verdict in (Verdict.HOLDS, Verdict.NOT_APPLICABLE):
            return True
        return self.verdict is self.expected

    @property
    def note(self) -> str:
        """Why the verdict is not `holds`."""
        if self.tally.counterexample is not None:
            return str(self.tally.counterexample["message"])
        if self.verdict is Verdict.NOT_APPLICABLE and self.tally.cases:
            return "every case was vacuous"
        return "" if self.verdict is Verdict.HOLDS else self.tally.note

    def document(self) -> Document:
        """The row as JSON."""
        row: Document = {"id": self.id, "statement": self.statement, "verdict": self.verdict}
        row |= {"evidence": self.evidence, "kind": self.kind, "theorem": self.theorem}
        row |= {"expected": self.expected, "ok": self.ok, **self.tally.counts(), "note": self.note}
        row |= self.tally.marks()
        if self.tally.counterexample is not None:
            row["counterexample"] = self.tally.counterexample
        return row


@dataclass(frozen=True)
class Verification(Tabular):
    """What `verify` found; true if `ok`. It holds a `ClaimResult` for each claim, by id.

    `to_frame()` has a row for each claim, and `document()` is the JSON.

    Attributes:
        claims: the rows.
        instances: the headline figures of each instance that was given.
        settings: what the run depended on.
        constants: the reduction's approximation constants, where the run measured them.
        proof: the table of the reduction, if that is a gadget.
        warnings: what looks wrong, though it refutes nothing.
        refused: why parts of the input were not checked.
        margin: for a reduction to a QUBO that passes, how far behind the nearest wrong state is.
        gap_ratio: for a `gap` that holds, the ratio of gap to bound that was nearest to 1.
        replayed: how many saved counterexamples were run first.
        coverage: for a reduction, the counts of different instances: `instances`, `largest`,
            `yes`, `no`, `too_large` and `left_out`.
        fails_with: for each trait, such as "negative", a counterexample that needs it.
        too_little: why the instances that were decided are too few, and what would help.

    >>> import hardmarket as hm
    >>> found = hm.verify([hm.k4()], claims=["lemma-2", "lemma-3"])
    >>> found.ok, list(found), "lemma-2" in found
    (True, ['lemma-2', 'lemma-3'], True)
    """

    claims: tuple[ClaimResult, ...]
    instances: tuple[Document, ...]
    settings: "Settings"
    constants: "Constants | None" = None
    proof: GadgetProof | None = None
    warnings: tuple[str, ...] = ()
    refused: tuple[str, ...] = ()
    margin: "Margin | None" = None
    replayed: int = 0
    coverage: Coverage | None = None
    fails_with: Mapping[str, Document] = field(default_factory=dict)
    too_little: str = ""
    gap_ratio: Fraction | None = None
    _gist = ("ok", "shortfall", "claims", "warnings")

    @property
    def decided(self) -> bool:
        """Whether there was a case that could have failed."""
        return any(row.tally.non_vacuous for row in self.claims)

    @property
    def ok(self) -> bool:
        """Whether all the input was checked, enough was decided, and each verdict is right."""
        return not self.shortfall and all(row.ok for row in self.claims)

    @property
    def failed(self) -> bool:
        """Whether a claim came out against expectation, rather than staying open."""
        decided = (Verdict.HOLDS, Verdict.REFUTED)
        return any(not row.ok and row.verdict in decided for row in self.claims)

    @property
    def shortfall(self) -> str:
        """Why the run is not ok, apart from any verdict; empty if there is no such reason."""
        if self.refused:
            return f"Not all of the input was checked: {'; '.join(self.refused[:3])}"
        if self.decided:
            return self.too_little and f"Too little was checked: {self.too_little}"
        notes = dict.fromkeys(row.note for row in self.claims if row.note)
        return f"No case was decided: {'; '.join(list(notes)[:3]) or 'no claim has a case'}"

    @property
    def threshold(self) -> Fraction | None:
        """The gadget's hardness threshold, or what the constants would give. None unless ok."""
        grounds = self.constants if self.proof is None else self.proof
        return grounds.threshold if self.ok and grounds is not None else None

    def __bool__(self) -> bool:
        return self.ok

    def __getitem__(self, claim_id: str) -> ClaimResult:
        return {row.id: row for row in self.claims}[claim_id]

    def __iter__(self) -> Iterator[str]:
        return (row.id for row in self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def _sheet(self) -> Sheet:
        header = "id verdict expected ok evidence kind cases non_vacuous on_solver_word"
        columns = [*header.split(), "least_slack", "statement", "note"]
        cells = (row.document() | {"least_slack": row.tally.least_slack} for row in self.claims)
        unexpected = sum(not row.ok for row in self.claims)
        tally = f"{counted(claim=len(self))}, {unexpected} not as expected"
        words = ["Ok" if self.ok else "NOT OK", tally, self.shortfall, *self.warnings]
        return Sheet(
            ". ".join(filter(None, words)), columns, (map(it.get, columns) for it in cells)
        )

    def document(self) -> Document:
        """What `verify --json` prints."""
        return header("verification") | {
            "ok": self.ok,
            "settings": self.settings.document(),
            "instances": list(self.instances),
            "claims": [row.document() for row in self.claims],
            "constants": None if self.constants is None else self.constants.document(),
            "threshold": None if self.threshold is None else text(self.threshold),
            "margin": self.margin and self.margin.document(),
            "gap_ratio": None if self.gap_ratio is None else text(self.gap_ratio),
            "coverage": self.coverage and self.coverage.document(),
            "fails_with": dict(self.fails_with),
            "replayed": self.replayed,
            "note": self.shortfall,
            "warnings": list(self.warnings),
            "refused": list(self.refused),
        }
