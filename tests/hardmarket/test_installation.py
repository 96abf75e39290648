"""What the package declares: its dependencies, its names and its workflow."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def python(root, folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(root)}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    "name", ["reductions.py", "exact.py", "instances.py", "checkers/__init__.py"]
)
def test_a_file_that_hides_one_of_our_packages_is_named(root, tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("raise SystemExit('never run')")
    clash = f"{tmp_path / name.split('/')[0]} hides hardmarket's own package"
    imported = python(root, tmp_path, "-c", "import hardmarket")
    assert imported.stderr.splitlines()[-1].startswith(f"ImportError: {clash}")
    command = python(root, tmp_path, "-m", "hardmarket", "verify", "--list")
    assert (command.returncode, command.stderr.count("\n")) == (2, 1)
    assert clash in command.stderr


def test_a_folder_of_data_hides_nothing(root, tmp_path):
    (tmp_path / "instances").mkdir()
    assert python(root, tmp_path, "-c", "import hardmarket").returncode == 0


def test_a_market_with_one_power_is_solved(cli, root):
    """It has a single power cone. Buyer b outbids a, and pays its budget."""
    run = cli("solve", "concave", root / "tests/fixtures/one-power.json", "--json")
    assert (run.code, run.json["revenue"]) == (0, "1")


def test_the_workflow_passes_with_only_the_files_that_its_page_names(cli, root, few_cases):
    shutil.copy(root / "examples/sound_reduction.py", "mine.py")
    page = (root / "docs/guides/use-it-in-ci.md").read_text()
    steps = re.findall(r"- run: (?:>-)?(.*?)\n(?= +- )", page, re.DOTALL)
    [install, check] = (shlex.split(it.replace("$GITHUB_STEP_SUMMARY", "s.md")) for it in steps)
    assert (install[:2], check[0]) == (["pip", "install"], "hardmarket")
    assert cli(*check[1:]).code == 0
    assert all(Path(it).stat().st_size for it in ("results.xml", "report.html", "s.md"))
