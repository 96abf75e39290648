"""Judge answers to a suite against the known optima: another solver's files, or a rule's."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, cast

from checkers.feasibility import check_feasible
from checkers.report import Report
from exact.errors import insist
from exact.rmfup.complete import complete_prices
from hardmarket.benchmarking.answers import planted_market, whole_reduction
from hardmarket.benchmarking.image_scoring import ImageJudge
from hardmarket.benchmarking.repair import repair
from hardmarket.benchmarking.scores import Score, Scorecard
from hardmarket.benchmarking.suite import MANIFEST, Grade
from instances.documents import format_of, member, outcome_from
from instances.errors import InputError, within
from instances.export.solutions import NotWhole, answer_text, read_solution
from instances.files import FilePath, blaming, expect, read_document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import Number, amount
from instances.outcome import Outcome
from reductions.problems import source_problem
from reductions.usercode.calling import Overrun, UserFault, call

__all__ = ["Scorecard", "score", "score_algorithm"]


def score(suite: Sequence[Grade], folder: FilePath, tolerance: Number = 0) -> Scorecard:
    """Check, measure and round another solver's answers. Each takes about linear time.

    Args:
        suite: grades, as from `read_suite`.
        folder: holds .json and .sol files, each named after a grade up to its first dot. Answers
            to a suite of images may also end in .txt, .out or .log.
        tolerance: by how much floats may miss. Such an outcome is made exactly feasible before it
            is measured, so no ratio is ever above 1.

    Returns:
        A Scorecard. A bad answer is a row with its cause, and the others are still scored.

    Raises:
        InputError: the folder has no answer, or a grade is not the instance that it states.

    >>> import hardmarket as hm, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "grade-1.sol").write_text("x0 1")
    ...     print(hm.score(hm.read_suite(), folder).scores[0].ratio)
    73/88
    """
    allowance = _allowance(tolerance)
    with blaming(folder):
        files = sorted(path for path in Path(folder).iterdir() if not path.name.startswith("."))
    answers: dict[str, list[Path]] = {grade.name: [] for grade in suite}
    ignored: list[Path] = []
    suffixes = [".json", ".sol"]
    if any(grade.image for grade in suite):
        suffixes += [".txt", ".out", ".log"]
    for path in files:
        if path.suffix.lower() in suffixes and path.name != MANIFEST:
            answers.get(path.name.split(".")[0], ignored).append(path)
    scores: list[Score] = []
    for grade in suite:
        paths = answers[grade.name]
        rows = list(_rows(grade, paths, allowance)) if paths else []
        scores += rows or [Score(grade, "missing")]
    if not any(row.file for row in scores):
        name = suite[0].name if suite else "NAME"
        raise InputError(f"{folder}: no answer here; expected such as {name}.json or {name}.sol")
    return Scorecard(tuple(scores), tuple(path.name for path in ignored))


def score_algorithm(
    suite: Sequence[Grade], algorithm: Callable[[Market], object], tolerance: Number = 0
) -> Scorecard:
    """Run a pricing rule once on each grade's market, with no time limit, and score its answers.

    Args:
        suite: grades, as from `read_suite`.
        algorithm: takes a Market, which states no optimum and no provenance. It returns an Outcome,
            or only prices, which `complete_prices` then completes.
        tolerance: as for `score`.

    Returns:
        A Scorecard. Where the rule raised or returned something else, the status is `failed`.

    Raises:
        InputError: a grade is not the instance that it states.

    >>> import hardmarket as hm
    >>> card = hm.score_algorithm(hm.read_suite()[:1], lambda it: dict.fromkeys(it.goods, 2 / 3))
    >>> print(card.scores[0].ratio, card.scores[0].side)
    9/11 below
    """
    allowance = _allowance(tolerance)
    if any(grade.image for grade in suite):
        raise InputError("a pricing rule is scored on markets, and this is a suite of images")
    return Scorecard(tuple(_Judge(grade, allowance).rule(algorithm) for grade in suite), ())


def _allowance(tolerance: Number) -> Fraction:
    with within("tolerance"):
        return amount(tolerance)


def _rows(grade: Grade, paths: Sequence[Path], tolerance: Fraction) -> Iterator[Score]:
    """A row for each file, but for the suite's own, which may be in the same folder."""
    image = grade.image
    judge = _Judge(grade, tolerance) if image is None else ImageJudge(grade, image, tolerance)
    for path in paths:
        try:
            row = judge.file(path)
        except NotWhole as error:
            row = Score(grade, "infeasible", note=str(error))
        except InputError as error:
            row = Score(grade, "unreadable", note=str(error))
        if row is not None:
            yield replace(row, file=path.name)


class _Judge:
    """Scores the answers to one grade: outcomes of its market, or solutions of its instance."""

    def __init__(self, grade: Grade, tolerance: Fraction) -> None:
        planting = grade.planting()
        market = planted_market(planting)
        self.grade, self.tolerance, self.instance = grade, tolerance, planting.instance
        self.problem, self.market = (
            source_problem(grade.problem),
            Market(market.goods, market.buyers),
        )

    def file(self, path: Path) -> Score | None:
        """The row of an answer; None if the file is an instance."""
        return self._sol(path) if path.suffix.lower() == ".sol" else self._json(path)

    def rule(self, algorithm: Callable[[Market], object]) -> Score:
        """The row of a pricing rule's answer."""
        try:
            answer: Any = call("the algorithm", algorithm, self.market)
            if isinstance(answer, Iterator):  # its code runs only now
                answer = call("the algorithm", list, answer)
            if not isinstance(answer, Outcome):
                answer = complete_prices(self.market, answer)
            return self._outcome(answer)
        except (UserFault, InputError) as error:
            return Score(self.grade, "failed", note=str(error))
        except Overrun as error:
            return Score(self.grade, "late", note=str(error))

    def _sol(self, path: Path) -> Score:
        matching = self.instance if isinstance(self.instance, MatchingInstance) else None
        with blaming(path):
            answer, note = read_solution(answer_text(path), self.market, matching, self.tolerance)
            row = self._outcome(answer) if isinstance(answer, Outcome) else self._solution(answer)
        return replace(row, note="; ".join(filter(None, (row.note, note))))

    def _json(self, path: Path) -> Score | None:
        document = read_document(path)
        with blaming(path):
            if document.get("format") in ("matching", "market", "xor", "names", "certificate"):
                return None
            key, kind = (
                ("selected", list) if self.grade.problem == "matching" else ("assignment", dict)
            )
            if key in document and "allocation" not in document:
                format_of({"format": "selection"} | document)  # refuses a newer version
                return self._solution(member(document, key, kind))
            return self._outcome(expect(outcome_from(document), Outcome))

    def _check(self, solution: Any) -> Report:
        return cast(Report, self.problem.check(self.instance, solution))

    def _solution(self, solution: Any) -> Score:
        if not (report := self._check(solution)):
            return Score(self.grade, "infeasible", note=str(report.violations[0]))
        return self._measured(whole_reduction(self.grade.problem).lift(self.instance, solution))

    def _outcome(self, given: Outcome) -> Score:
        if not (report := check_feasible(self.market, given, self.tolerance)):
            near = 0 < report.residual < Fraction(1, 10**4)
            note = f"{report.violations[0]}" + (" (floats need a tolerance)" if near else "")
            return Score(self.grade, "infeasible", note=note)
        outcome = repair(self.market, given, self.tolerance) if self.tolerance else given
        same = (outcome.prices, outcome.allocation) == (given.prices, given.allocation)
        return self._measured(outcome, "" if same else "made exact within the tolerance")

    def _measured(self, outcome: Outcome, note: str = "") -> Score:
        insist(check_feasible(self.market, outcome), "the scored outcome")
        solution = whole_reduction(self.grade.problem).extract(self.instance, outcome)
        insist(self._check(solution), "the rounded solution")
        ratio = outcome.revenue / self.grade.revenue
        value = int(self.problem.value(self.instance, solution))
        row = Score(self.grade, "scored", None, note, outcome.revenue, ratio, value=value)
        if isinstance(solution, Mapping):
            return replace(row, assignment=solution)
        return replace(row, selected=solution)
