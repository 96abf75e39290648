"""A source whose instances are a frozen dataclass, and come from a Hypothesis strategy."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import pytest
from hypothesis import strategies as st

import hardmarket as hm
from instances.kinds import kind_of
from reductions.usercode.drawing import Round, drawn


class Shift(Enum):
    DAY, NIGHT = 1, 2


class Job(NamedTuple):
    length: Fraction
    shift: Shift


@dataclass(frozen=True)
class Plant:
    jobs: tuple[Job, ...]
    times: Mapping[tuple[int, str], float]
    names: dict[str, frozenset[int]]
    clashes: hm.Graph | None
    order: Sequence[Job] = ()
    version: int | str = 1
    rest: Any = None
    inner: "tuple[Plant, ...]" = field(default=())


KIND = kind_of(Plant, weighted=False, takes_weights=True)
JOB, EMPTY = Job(Fraction(1, 3), Shift.NIGHT), Plant((), {}, {}, None)


@pytest.mark.parametrize(
    "plant",
    [
        EMPTY,
        Plant((JOB,), {(1, "a"): 0.1}, {"$set": frozenset({2, 1})}, hm.Graph("ab", [("a", "b")])),
        Plant([JOB], {}, {"a": {3}}, None, [JOB], "1", {(1, 2): [Fraction(1, 2)]}, (EMPTY,)),
    ],
)
def test_a_dataclass_is_read_back_by_its_annotations(tmp_path, plant):
    hm.write(KIND.to_json(plant), tmp_path / "plant.json")
    again = KIND.read(tmp_path / "plant.json")
    assert (again, repr(again)) == (plant, repr(plant))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"jobs": 3}, "data: jobs: expected list, found 3"),
        ({"jobs": [{"length": "x", "shift": "DAY"}]}, "jobs: length: .*'x'"),
        ({"jobs": [{"length": 1, "shift": "NOON"}]}, "not one of DAY, NIGHT"),
        ({"jobs": [{"length": 1}]}, "missing .* 'shift'"),
        ({"times": [[[1], 2]]}, "expected 2 items, found 1"),
        ({"job": []}, "there is no field 'job'"),
    ],
)
def test_a_file_that_does_not_fit_is_refused(fields, words):
    with pytest.raises(hm.InputError, match=words):
        KIND.from_json({"data": KIND.to_json(EMPTY)["data"] | fields})


def test_an_instance_that_would_not_come_back_is_refused():
    with pytest.raises(hm.InputError, match="does not fit its annotations: names: expected int"):
        KIND.to_json(Plant((), {}, {"a": frozenset("x")}, None))


MINE = """
from dataclasses import dataclass
from hypothesis import strategies as st
import hardmarket as hm

@dataclass(frozen=True)
class Jobs:
    lengths: tuple[int, ...]

class TwoMachines(hm.Problem):
    kind = Jobs
    strategy = st.builds(Jobs, st.lists(st.integers(1, 60), min_size=3, max_size=7).map(tuple))
    def constraints(self, jobs):
        row = {str(at): 2 * it for at, it in enumerate(jobs.lengths)}
        return hm.Mip(row, [(row, "==", sum(jobs.lengths))])

reduction = hm.Reduction("capped", lambda jobs: [min(it, 40) for it in jobs.lengths],
                         problem=TwoMachines(), target="partition")
"""


def test_a_drawn_counterexample_is_shrunk_saved_and_replayed(cli):
    Path("mine.py").write_text(MINE)
    run = cli("verify", "--reduction", "mine.py", "--workers", 1, "--json")
    (story,) = (it["counterexample"] for it in run.json["claims"] if "counterexample" in it)
    lengths = json.loads(Path(story["file"]).read_text())["data"]["lengths"]
    assert (run.code, max(lengths) > 40, len(lengths) >= 3) == (1, True, True)
    assert max(lengths) <= 42 or 1 in lengths
    assert cli("verify", story["file"], "--reduction", "mine.py").code == 1
    assert not Path(".hypothesis").exists()


def test_the_seed_alone_fixes_the_draws():
    lists = st.lists(st.integers())
    assert drawn(lists, Round(1, 20)) == drawn(lists, Round(1, 20)) != drawn(lists, Round(2, 20))


@pytest.mark.parametrize(
    ("strategy", "words"),
    [
        (st.nothing(), "gives no instance"),
        (st.integers().map(lambda n: n.nothing), "strategy raised AttributeError"),
        (lambda: st.integers(), "has no cases.*Hypothesis strategy"),
    ],
)
def test_a_strategy_that_gives_nothing_is_bad_input(strategy, words):
    mine = type("Mine", (hm.Problem,), {"strategy": strategy, "constraints": lambda *_: []})
    with pytest.raises(hm.InputError, match=words):
        hm.verify(reduction=hm.Reduction("r", lambda n: [], problem=mine(), target="sat"))


def test_a_class_with_instances_keeps_them_beside_a_strategy():
    class Mine(hm.Problem):
        strategy = st.just("never")

        def instances(self, seed):
            return range(30)

        def constraints(self, number):
            return [[1], [-1]] if number % 2 else []

    forward = lambda number: [[]] * (number % 2)  # noqa: E731
    assert hm.verify(reduction=hm.Reduction("r", forward, problem=Mine(), target="sat"), cases=0).ok
