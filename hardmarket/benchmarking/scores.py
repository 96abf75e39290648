"""What `score` reports."""

from dataclasses import dataclass, field
from fractions import Fraction

from hardmarket.benchmarking.suite import Grade
from instances.boolean import Assignment
from instances.display import Brief
from instances.documents import header
from instances.jsontext import Document
from instances.numbers import text

THRESHOLDS = {"matching": Fraction(854, 855), "max-3lin": Fraction(13, 14)}
"""For each problem's markets, the share of the optimum that is NP-hard to beat."""


@dataclass(frozen=True)
class Score(Brief):
    """One answer. `status` is scored, infeasible, unreadable, failed, late or missing.

    `note` says why.

    A scored answer has its exact `revenue`, and the `ratio` of that to the optimum. It rounds to
    the matching `selected`, or to an `assignment`; the `value` of that is the number of triplets,
    or of equations that hold. An answer to an image has only its `value` and the `ratio`.
    """

    grade: Grade
    status: str
    file: str | None = None
    note: str = ""
    revenue: Fraction | None = None
    ratio: Fraction | None = None
    selected: tuple[int, ...] = ()
    assignment: Assignment | None = field(default=None, hash=False)
    value: Fraction | int | None = None
    _gist = ("status", "ratio", "note")

    @property
    def threshold(self) -> Fraction:
        """854/855 for a matching's market, and 13/14 for an XOR system's."""
        return THRESHOLDS[self.grade.problem]

    @property
    def side(self) -> str | None:
        """Where the ratio is from the threshold: above, at or below. An image has no threshold."""
        if self.ratio is None or self.grade.image is not None:
            return None
        if self.ratio == self.threshold:
            return "at"
        return "above" if self.ratio > self.threshold else "below"

    def document(self) -> Document:
        """The row as JSON."""
        row: Document = {"name": self.grade.name, "file": self.file}
        row |= {"status": self.status, "note": self.note}
        if (image := self.grade.image) is not None:
            row["optimum"] = text(image.optimum)
            if self.value is not None and self.ratio is not None:
                row |= {"value": text(self.value), "ratio": text(self.ratio)}
            return row
        if self.revenue is None or self.ratio is None:
            return row
        row |= {"revenue": text(self.revenue), "ratio": text(self.ratio), "side": self.side}
        if self.assignment is not None:
            return row | {
                "threshold": text(self.threshold),
                "value": str(self.value),
                "assignment": dict(self.assignment),
            }
        return row | {
            "size": len(self.selected),
            "matching_ratio": text(Fraction(len(self.selected), self.grade.optimum)),
            "selected": list(self.selected),
        }


@dataclass(frozen=True)
class Scorecard(Brief):
    """What `score` and `score_algorithm` return.

    Attributes:
        scores: a row for each answer, in the suite's order. It has its `grade`, `status` and
            `note`; if scored, also `revenue`, `ratio`, `side`, and `selected` or `assignment`.
        ignored: the .json and .sol files that are named after no instance.

    >>> import hardmarket as hm
    >>> card = hm.score_algorithm(hm.read_suite()[:1], lambda market: {"nope": 1})
    >>> card.ok, card.scores[0].status
    (False, 'failed')
    """

    scores: tuple[Score, ...]
    ignored: tuple[str, ...]
    _gist = ("ok", "scores", "ignored")

    @property
    def ok(self) -> bool:
        """Whether every answer that was given could be read and is feasible."""
        return all(row.status in ("scored", "missing") for row in self.scores)

    def document(self) -> Document:
        """What `score --json` prints. Its threshold is the highest of the rows'."""
        threshold = max((row.threshold for row in self.scores), default=THRESHOLDS["matching"])
        of_images = any(row.grade.image for row in self.scores)
        return header("scores") | {
            "ok": self.ok,
            "threshold": None if of_images else text(threshold),
            "scores": [row.document() for row in self.scores],
            "ignored": list(self.ignored),
        }
