from fractions import Fraction
from pathlib import Path

import pytest

from hardmarket.benchmarking.scoring import score_algorithm
from hardmarket.benchmarking.suite import read_suite, write_suite

FIRST = read_suite()[:1] + read_suite(problem="max-3lin")[:1]


@pytest.fixture
def run(cli):
    """Score a rule with this body on the first grade."""
    write_suite(FIRST[:1], "suite")

    def call(body, *options):
        source = f"from hardmarket import Outcome\ndef rule(market):\n    {body}\n"
        Path("rule.py").write_text(source)
        return cli("score", "suite", "--algorithm", "rule.py:rule", *options)

    return call


@pytest.mark.parametrize("prices", ["dict.fromkeys(market.goods, '2/3')", "[2 / 3] * 36"])
def test_prices_are_completed(run, prices):
    (row,) = run(f"print('chatter'); return {prices}", "--json").json["scores"]
    assert (row["revenue"], row["side"]) == (str(36 * 2 // 3), "below")


def test_an_outcome_is_scored_as_it_is(run):
    (row,) = run("return Outcome(dict.fromkeys(market.goods, 1), {})", "--json").json["scores"]
    assert (row["status"], row["revenue"]) == ("scored", "0")


def test_a_rule_is_told_no_answer_and_each_row_has_its_threshold():
    seen = []
    card = score_algorithm(FIRST, lambda market: seen.append(market) or {})
    assert [(it.optimum, it.provenance) for it in seen] == [(None, None)] * 2
    assert [row.threshold for row in card.scores] == [Fraction(854, 855), Fraction(13, 14)]


def test_the_shipped_suite_needs_no_folder(cli):
    Path("rule.py").write_text("def algorithm(market): return dict.fromkeys(market.goods, 3)")
    card = cli("score", "--algorithm", "rule.py", "--problem", "max-3lin", "--json").json
    assert {row["ratio"] for row in card["scores"]} == {"3/7"}  # 2n goods at 3, of 14n


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        ("return 1 / 0", "failed", "rule.py, line 3"),
        ("yield 1 / 0", "failed", "rule.py, line 3"),
        ("return None", "failed", "None"),
        ("return {'nope': 1}", "failed", "unknown good"),
        ("return [float('nan')] * 36", "failed", "nan"),
        ("return Outcome({'t0': 9}, {market.buyers[0].name: {'t0': 1}})", "infeasible", "budget"),
    ],
)
def test_a_bad_rule_gets_its_cause(run, body, status, cause):
    result = run(body)
    assert result.code == 1
    assert status in result.out
    assert cause in result.out


@pytest.mark.parametrize(
    "arguments",
    ["", "suite", "suite suite --algorithm rule.py:rule", "suite suite --problem max-3lin"],
)
def test_a_doubtful_request_is_refused(cli, run, arguments):
    assert run("return {}").code == 0
    result = cli("score", *arguments.split())
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
