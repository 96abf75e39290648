"""Cover the solutions of one image with the paths of a traced `extract`.

The trace only says where to look. Every case of a claim is a run on plain numbers: one for each
new result, each new branch and each fault, or in the thorough run one for each path.

If a plain run gives a result that the trace did not, nothing counts as covered. The smallest
instances, and a file given alone, get the most paths. The search traces at most one instance in
eight.

A fault on one solution among very many is found if the comparisons lead to it, as those of
`solution == bad` do. It is missed if `extract` first branches on every variable and then compares
plain values. The instance then has too many paths, and does not count.
"""

import pickle
from typing import TYPE_CHECKING

from exact.models.model import Model, Values
from exact.work import spend
from instances.kinds.kind import Image
from reductions.checks.extraction import Extraction
from reductions.claims.study import FULL_EFFORT
from reductions.tracing.paths import Visit, explore
from reductions.tracing.runs import DIFFERS, SymbolicSolution
from reductions.tracing.trace import Branch
from reductions.usercode.tasks import Traceable

if TYPE_CHECKING:
    from reductions.checks.reduction_study import ReductionStudy

_TRACED, _TURNS = 8, 64
"""Paths for each unit of effort; and more of them, to turn branches that went only one way."""
_STEPS = 1_500_000
"""z3's work on one question."""
_GLANCE = 100_000
"""The same for a unit of low effort, where z3 would have to prove an optimum in arithmetic."""
_COVERABLE = 70
"""A model with more variables has more paths than can be covered, and each takes longer."""


class PathSearch:
    """One search through the paths."""

    def __init__(self, study: "ReductionStudy", model: Model, symbolic: SymbolicSolution) -> None:
        self._study, self._way_back, self._model = study, study.way_back, model
        self._solutions = Traceable(symbolic, Image(None, study.image.names), study.is_watched)
        self._results: dict[bytes, Extraction] = {}
        self._branches: set[Branch] = set()
        self._waiting: list[tuple[Values, Extraction | None]] = []
        self._differs = False

    def gap(self, *, many: bool) -> str | None:
        """Search, and say why some solution may be on no path; None if all are on one.

        With `many` solutions, a branch is turned as soon as it is seen.
        """
        from exact.models.arithmetic import Space

        effort, model, reach = self._study.effort, self._model, self._way_back.reach
        is_glance = effort <= 2 and reach is not None and not model.is_clausal
        space = Space(model, steps=_GLANCE * effort if is_glance else _STEPS * max(1, effort // 20))
        if reach is not None:
            space.require([model.reaches(reach)])
        scale = min(1 + (effort >= FULL_EFFORT), (_COVERABLE / max(model.count, 1)) ** 3)
        most = int(_TRACED * max(min(effort, 2), effort * scale))
        visits_before_flipping, extra_flips = (0, _TURNS * (effort > 1)) if many else (most // 4, 0)
        gap = explore(space, self._visit, most, visits_before_flipping, extra_flips)
        self._replay()
        return gap or (DIFFERS if self._differs or self._missed_a_result() else None)

    def _visit(self, values: Values) -> Visit | None:
        study, way_back = self._study, self._way_back
        run, found = study.reduction.trace(study.instance, self._solutions, values), None
        spend(500 + 20 * len(run.path) + 5 * self._model.count)
        new = run.result not in self._results or not self._branches.issuperset(run.path.values())
        if not run.left:
            if run.result not in self._results:
                self._results[run.result] = way_back.judged(pickle.loads(run.result))
            found = self._results[run.result]
            self._branches.update(run.path.values())
        if found is None or found.fault:
            self._waiting.append((values, found))
            found = self._replay()[-1]
        elif new or study.settings.thorough:
            self._waiting.append((values, found))
        if found.value is None:
            return None if way_back.has_fault() else Visit(run)
        if way_back.reach is not None or study.problem.is_decision:
            return Visit(run)
        if way_back.violations.breaks(found.value, values, self._model):
            self._waiting.append((values, found))
            self._replay()
        return Visit(run, way_back.violations.of(found.value, self._model))

    def _replay(self) -> list[Extraction]:
        """Run the waiting solutions on plain numbers, and compare with what the trace gave."""
        waiting, self._waiting = self._waiting, []
        plain = self._way_back.attempt([self._model.solution(values) for values, _ in waiting])
        for (_, traced), found in zip(waiting, plain, strict=False):
            self._differs |= traced is not None and not traced.is_like(found)
        return plain

    def _missed_a_result(self) -> bool:
        """Paths that cover every solution must give every result that any plain run gave."""
        traced = {it.key: it for it in self._results.values()}
        others = {it.key: it for it in self._way_back.results if it.key not in traced}
        return not all(any(map(it.is_like, traced.values())) for it in others.values())
