"""The thresholds of Shipped.lean say something: a thousandth lower, each statement is false.

The counterexamples are 94 K4s, and for Max-Cut two edges of weights 1000 and 1, at ε = 1/85. That
does not show that 84/85 is the least share at ε = 0.
"""

import re
import subprocess
from pathlib import Path

import pytest

from hardmarket.lean.project import PROJECT

SHIPPED = (PROJECT / "Hardmarket" / "Shipped.lean").read_text(encoding="utf-8")
COUNTEREXAMPLES = Path(__file__).with_name("Counterexamples.lean").read_text(encoding="utf-8")
THRESHOLDS = {
    "gadget_paper": "854 / 855",
    "gadget_vertex_cover": "664 / 665",
    "gadget_max_cut": "84 / 85",
}


def lowered(by):
    """Shipped.lean, with each threshold lower by this much."""
    source = SHIPPED
    for threshold in THRESHOLDS.values():
        assert source.count(threshold) == 1
        source = source.replace(threshold, f"({threshold} - {by})")
    return source


def refutation(source):
    """A file that takes the three statements from this source, and proves each false."""
    lines = [
        "import Hardmarket",
        "set_option linter.unusedVariables false",
        "namespace Hardmarket",
        re.search(r"^variable .*\n(?: .*\n)*", source, re.M)[0],
    ]
    for name in THRESHOLDS:
        found = re.search(rf"^theorem {name} (.*?) :\n(.*?) := by\n", source, re.M | re.S)
        lines.append(f"def claim_{name} {found[1]} : Prop :=\n{found[2]}")
    return "\n".join([*lines, COUNTEREXAMPLES])


@pytest.fixture
def rejected(lake, accepted, tmp_path):
    def theorems_of(source):
        """The declarations of this source about which Lean has an error or a warning."""
        file = tmp_path / "Trial.lean"
        file.write_text(source, encoding="utf-8")
        options = ["-DautoImplicit=false", "-Dlinter.unusedSectionVars=false"]
        done = subprocess.run(
            [lake, "env", "lean", *options, file],
            cwd=PROJECT,
            capture_output=True,
            encoding="utf-8",
        )
        print(done.stdout, done.stderr)
        lines = source.splitlines()
        names = {
            re.findall(r"^(?:theorem|def) (\S+)", "\n".join(lines[: int(line)]), re.M)[-1]
            for line in re.findall(r"Trial\.lean:(\d+):\d+: (?:error|warning)", done.stdout)
        }
        assert bool(names) == bool(done.returncode)
        return names

    return theorems_of


def test_a_thousandth_lower_the_statements_do_not_build(rejected):
    assert rejected(lowered("1 / 1000")) == set(THRESHOLDS)


def test_a_thousandth_lower_the_statements_are_false(rejected):
    assert rejected(refutation(lowered("1 / 1000"))) == set()


def test_the_counterexamples_fail_on_the_statements_as_they_are(rejected):
    assert rejected(refutation(SHIPPED)) == {f"not_{name}" for name in THRESHOLDS}
