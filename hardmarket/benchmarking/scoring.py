"""Judge another solver's answers to a suite against the known optima."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from exact.errors import insist
from hardmarket.benchmarking.repair import repair
from hardmarket.benchmarking.suite import MANIFEST, Grade
from instances import limits
from instances.documents import format_of, header, member, outcome_from
from instances.errors import InputError
from instances.export.solutions import NotWhole, Solution, read_solution
from instances.files import FilePath, blaming, expect, read_document
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import Number, amount, text
from instances.outcome import Outcome
from reductions.gadget import PAPER_GADGET
from reductions.rounding import round_feasible

THRESHOLD = Fraction(854, 855)


@dataclass(frozen=True)
class Score:
    """One answer. `status` is scored, infeasible, unreadable or missing; `note` says why.

    A scored answer has its exact `revenue`, the `ratio` of that to the optimum, and the matching
    that it rounds to.
    """

    grade: Grade
    status: str
    file: str | None = None
    note: str = ""
    revenue: Fraction | None = None
    ratio: Fraction | None = None
    selected: tuple[int, ...] = ()

    @property
    def side(self) -> str | None:
        """Where the ratio is from 854/855: above, at or below."""
        if self.ratio is None:
            return None
        return "at" if self.ratio == THRESHOLD else "above" if self.ratio > THRESHOLD else "below"

    def document(self) -> Document:
        """The row as JSON."""
        row = {"name": self.grade.name, "file": self.file, "status": self.status, "note": self.note}
        if self.revenue is None or self.ratio is None:
            return row
        return row | {
            "revenue": text(self.revenue),
            "ratio": text(self.ratio),
            "side": self.side,
            "size": len(self.selected),
            "matching_ratio": text(Fraction(len(self.selected), self.grade.optimum)),
            "selected": list(self.selected),
        }


@dataclass(frozen=True)
class Scorecard:
    """The scores in the suite's order, and the .json and .sol files named after no instance."""

    scores: tuple[Score, ...]
    ignored: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """Whether every answer that was given could be read and is feasible."""
        return all(row.status in ("scored", "missing") for row in self.scores)

    def document(self) -> Document:
        """What `score --json` prints."""
        return header("scores") | {
            "ok": self.ok,
            "threshold": text(THRESHOLD),
            "scores": [row.document() for row in self.scores],
            "ignored": list(self.ignored),
        }


def score(suite: Sequence[Grade], folder: FilePath, tolerance: Number = 0) -> Scorecard:
    """Check, measure and round each .json or .sol file that is named after an instance.

    A name counts up to its first dot. An outcome that is feasible only within `tolerance` is made
    exactly feasible first, so no ratio is ever above 1.
    """
    try:
        allowance = amount(tolerance)
    except InputError as error:
        raise error.at("tolerance") from None
    with blaming(folder):
        files = sorted(path for path in Path(folder).iterdir() if not path.name.startswith("."))
    answers: dict[str, list[Path]] = {grade.name: [] for grade in suite}
    ignored: list[Path] = []
    for path in files:
        if path.suffix.lower() in (".json", ".sol") and path.name != MANIFEST:
            answers.get(path.name.split(".")[0], ignored).append(path)
    scores: list[Score] = []
    for grade in suite:
        scores += list(_scores(grade, answers[grade.name], allowance)) or [Score(grade, "missing")]
    if all(row.status == "missing" for row in scores):
        name = suite[0].name if suite else "NAME"
        raise InputError(f"{folder}: no answer here; expected such as {name}.json or {name}.sol")
    return Scorecard(tuple(scores), tuple(path.name for path in ignored))


def _scores(grade: Grade, paths: Sequence[Path], tolerance: Fraction) -> Iterator[Score]:
    if not paths:
        return
    instance = grade.planting().instance
    market = PAPER_GADGET.market(instance)
    for path in paths:
        try:
            solution = _read_answer(path, market, instance, tolerance)
            if solution is None:
                continue
            answer = solution.answer
            with blaming(path):
                if isinstance(answer, Outcome):
                    report = check_feasible(market, answer, tolerance)
                else:
                    report = check_matching(instance, answer)
        except InputError as error:
            yield Score(grade, "unreadable", path.name, str(error))
            continue
        except NotWhole as error:
            yield Score(grade, "infeasible", path.name, str(error))
            continue
        if not report:
            near = 0 < report.residual < Fraction(1, 10**4)
            note = f"{report.violations[0]}" + (" (floats need a tolerance)" if near else "")
            yield Score(grade, "infeasible", path.name, note)
            continue
        given = answer if isinstance(answer, Outcome) else PAPER_GADGET.lift(instance, answer)
        outcome = repair(market, given, tolerance) if tolerance and given is answer else given
        insist(check_feasible(market, outcome), "the repaired outcome")
        selected = round_feasible(instance, outcome).selected
        insist(check_matching(instance, selected), "the rounded matching")
        same = (outcome.prices, outcome.allocation) == (given.prices, given.allocation)
        note = solution.note if same else "made exact within the tolerance"
        ratio = outcome.revenue / grade.revenue
        yield Score(grade, "scored", path.name, note, outcome.revenue, ratio, selected)


def _read_answer(
    path: Path, market: Market, instance: MatchingInstance, tolerance: Fraction
) -> Solution | None:
    """None for the suite's own files, which may be in the same folder."""
    if path.suffix.lower() == ".sol":
        with blaming(path):
            limits.enforce(path.stat().st_size, limits.MAX_FILE_BYTES, "bytes in a file")
            return read_solution(
                path.read_text("utf-8-sig", "replace"), market, instance, tolerance
            )
    document = read_document(path)
    with blaming(path):
        if document.get("format") in ("matching", "market", "names", "certificate"):
            return None
        if "selected" in document and "allocation" not in document:
            format_of({"format": "selection"} | document)  # refuses a newer version
            return Solution(member(document, "selected", list))
        return Solution(expect(outcome_from(document), Outcome))
