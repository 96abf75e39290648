"""Each known mistake is refuted on a small instance, and its mended twin passes."""

import json
import shlex
from pathlib import Path

import pytest

import hardmarket as hm
from tests import mistakes

SMALLEST = {
    "isolated_vertices": (
        {"vertices": 1, "edges": 0},
        "but its image has no dominating set of size 0",
    ),
    "short_cycle": (
        {"vertices": 2, "edges": 1},
        "the graph has no Hamiltonian cycle, but its image",
    ),
    "empty_clause": ({"variables": 0, "clauses": 1}, "the formula has no satisfying assignment"),
    "unused_variable": ({"variables": 1, "clauses": 0}, "1 has no value"),
    "wrong_colours": ({"vertices": 2, "edges": 1}, "the neighbours 1 and 2 have one colour"),
    "short_slack": ({"variables": 1}, "{x1: "),
    "slack_sign": ({"variables": 1}, "('s', "),
    "shared_slack": ({"variables": 1, "rows": 2}, "('s', 0, 0)"),
    "natural_logarithm": ({"weights": 1}, "weigh 3, above 2. It has energy -7 and wins"),
    "one_direction": (
        {"vertices": 4, "edges": 6},
        "gives a tour of length 15, and the best has length 14",
    ),
    "fixed_penalty": ({"vertices": 3, "edges": 3}, "only ties with a right one"),
    "wrong_rotation": ({"vertices": 3, "edges": 3}, "does not have each vertex once"),
    "half_for_quarter": ({"variables": 2, "terms": 1}, "a wrong solution wins"),
    "no_at_most_one": ({"vertices": 3, "edges": 0}, "but its image has a satisfying assignment"),
    "small_big_m": ({"weights": 1}, "should be 101, but its best solution has value 100"),
}
TWINS = {(make, right): name for name, (make, _, right) in mistakes.MISTAKES.items()}


@pytest.mark.parametrize("name", mistakes.MISTAKES)
def test_a_mistake_is_refuted_small(name):
    found = hm.verify(reduction=getattr(mistakes, name))
    assert (found.failed, found.warnings) == (True, ())
    sizes, words = SMALLEST[name]
    stories = filter(None, (row.tally.counterexample for row in found.claims))
    fitting = [it for it in stories if all(len(it["instance"][k]) == n for k, n in sizes.items())]
    assert any(words in it["message"] for it in fitting), found.document()


@pytest.mark.slow
@pytest.mark.parametrize("name", TWINS.values())
def test_its_twin_passes(name):
    found = hm.verify(reduction=getattr(mistakes, f"{name}_mended"))
    assert (found.ok, found.warnings) == (True, ()), [row.note for row in found.claims]
    if "reduction-extract" in found:
        assert found["reduction-extract"].tally.every_solution > 20


@pytest.mark.slow
def test_a_counterexample_is_saved_replayed_first_and_drawn(cli):
    spec = f"{mistakes.__file__}:short_cycle"
    first = cli("verify", "--reduction", spec, "--json", "--report", "r.html").json
    (row,) = (it for it in first["claims"] if it["id"] == "reduction-answer")
    found = row["counterexample"]
    assert (first["replayed"], len(found["target"]["vertices"])) == (0, 5)
    assert json.loads(Path(found["file"]).read_text())["edges"] == [["1", "2"]]
    assert cli(*shlex.split(found["replay"])[1:]).code == 1
    page = Path("r.html").read_text()
    pair = page[page.index('<div class="pair">') :].partition("<details>")[0]
    assert (pair.count("<svg"), "The source" in pair, "Its image" in pair) == (2, True, True)

    again = cli("verify", "--reduction", spec, "--json")
    assert (again.code, again.json["replayed"], again.json["claims"][0]["cases"]) == (1, 2, 2)
    mended = cli("verify", "--reduction", f"{spec}_mended", "--json")
    assert (mended.code, mended.json["replayed"]) == (0, 2)
    assert mended.json["claims"][0]["cases"] > 200
    assert cli("verify", "--problem", "sat", "--target", "nae-sat", "--json").json["replayed"] == 0
