"""Judge answers to a suite of images, in the target's own terms. No reduction's code runs."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from exact.proposals.programs import exact_values
from hardmarket.benchmarking.scores import Score
from hardmarket.benchmarking.suite import Grade, GradeImage, image_digest
from instances import jsontext
from instances.errors import InputError
from instances.export import printed
from instances.export.solutions import answer_text, rounding_note
from instances.files import blaming, read_document
from instances.mip import Mip
from instances.numbers import magnitude, plain, text
from instances.qubo import Qubo
from reductions.problems import source_problem
from reductions.problems.mip import PROBLEM as MIP

_INSTANCES = ("graph", "formula", "mip", "qubo", "items", "sets", "market", "matching", "xor")
_GAVE_UP = {"s UNKNOWN", "c UNKNOWN", "INDET"}


class ImageJudge:
    """Scores the answers to one grade's image, which is read from the suite's folder."""

    def __init__(self, grade: Grade, image: GradeImage, tolerance: Fraction) -> None:
        document, problem = read_document(image.path), source_problem(image.target)
        with blaming(image.path):
            if image_digest(document) != image.sha256:
                raise InputError("this is not the instance that the manifest's sha256 states")
            self.instance = problem.from_json(document)
        self.grade, self.optimum, self.tolerance = grade, image.optimum, tolerance
        self.target = problem.oriented(self.instance)

    def file(self, path: Path) -> Score | None:
        """The row of an answer; None if the file is an instance."""
        with blaming(path):
            return self._answer(answer_text(path))

    def _answer(self, content: str) -> Score | None:
        instance, names = self.instance, self._names()
        if content.lstrip().startswith("{"):
            document = jsontext.parse(content)
            if document.get("format") in _INSTANCES:
                return None
            if document.get("status") in ("no", "infeasible"):
                raise InputError(f"it holds no solution: its status is {document['status']}")
            if names is None:
                return self._measured(self.target.solution_from(instance, document))
            values = printed.document_values(document)
        elif _GAVE_UP.intersection(map(str.strip, content.splitlines())) and "\nv " not in content:
            return Score(self.grade, "missing", note="the solver gave up")
        elif names is None:
            raise InputError(f"an answer to {self.target.name} is JSON, as `solve` writes it")
        elif isinstance(instance, Mip):
            values = printed.program_values(content, list(names))
        else:
            values = printed.bit_values(content, list(names))
        if isinstance(instance, Mip):
            return self._point(instance, values)
        levels = self._levels(set(values.values()))
        return self._measured({names.get(k, k): levels.get(it, it) for k, it in values.items()})

    def _names(self) -> Mapping[str, Any] | None:
        """The variables by their names as text; None if a solution is no list of their values."""
        if isinstance(self.instance, Mip):
            return {it.name: it.name for it in self.instance.variables}
        ranges = self.target.choices(self.instance)
        if ranges is None or any(len(it) > 2 for it in ranges.values()):
            return None
        return {str(name): name for name in ranges}

    def _levels(self, given: set[Fraction]) -> Mapping[Fraction, int]:
        """A cut's sides may come as spins, and spins as the bits that a `.qubo` file has."""
        if self.target.name == "max-cut" and 0 not in given:
            return {Fraction(-1): 0}
        if isinstance(self.instance, Qubo) and self.instance.spin and -1 not in given:
            return {Fraction(0): -1}
        return {}

    def _point(self, program: Mip, values: Mapping[str, Fraction]) -> Score:
        """Integers are rounded. Within the tolerance, the other variables are made exact too."""
        point = {it.name: Fraction(0) for it in program.variables} | dict(values)
        integers = {it.name: point[it.name] for it in program.variables if it.integer}
        note = rounding_note(integers, self.tolerance, binary=False)
        point |= {name: Fraction(round(it)) for name, it in integers.items()}
        if len(integers) < len(program.variables) == len(point) and not MIP.check(program, point):
            model = MIP.model(program)
            found = exact_values(model, {model.named[name]: it for name, it in point.items()})
            exact = {} if found is None else model.solution(found)
            if exact and all(magnitude(it - point[k]) <= self.tolerance for k, it in exact.items()):
                point, note = exact, "made exact within the tolerance"
            elif exact:
                row = self._measured(point)
                return replace(row, note=f"{row.note} (floats need a tolerance)")
        return self._measured({name: plain(it) for name, it in point.items()}, note)

    def _measured(self, given: Any, note: str = "") -> Score:
        target, instance = self.target, self.instance
        solution, report = target.adopted(instance, given)
        if not report:
            return Score(self.grade, "infeasible", note=str(report.violations[0]))
        value, optimum = target.value(instance, solution), self.optimum
        is_optimal = magnitude(value - optimum) <= target.tolerance(instance, optimum)
        if not is_optimal and target.loss(value, optimum) < 0:
            beaten = f"it {target.worth(text(value))}, which beats the stated {text(optimum)}"
            return Score(self.grade, "failed", note=f"{beaten}: the suite's reduction is false")
        ratio = Fraction(1) if is_optimal else target.share(value, optimum)
        return Score(self.grade, "scored", note=note, ratio=ratio, value=value)
