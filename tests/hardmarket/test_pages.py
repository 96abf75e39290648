"""A page of the manual must show the files that are shipped, and what its commands really do."""

import shlex
from pathlib import Path

import pytest

from tests.pages import blocks, commands, faults, shows


def test_the_property_test_of_the_ci_guide_is_the_example(root):
    _, body, name = next(blocks(root / "docs/guides/use-it-in-ci.md"))
    assert body == f"# {name}\n" + (root / "examples" / name).read_text()


def test_the_picture_is_what_its_commands_draw(cli, root):
    for language, body, _ in blocks(root / "docs/reference/reports.md"):
        for line, _ in commands(language, body):
            if "k4.json" in line:
                assert cli(*shlex.split(line)[1:]).code == 0
    assert Path("rounding.svg").read_text() == (root / "docs/images/rounding.svg").read_text()


@pytest.mark.parametrize(
    ("block", "count"),
    [
        ("console\n$ exit 0", 0),
        ("console\n$ exit 1", 1),
        ("console\n$ exit 0\nsaid", 0),
        ("console\n$ exit 0\nunsaid", 1),
        ("console\n$ exit 1\nsaid", 1),
        ("console\n$ exit 1\nsaid\n$ echo $?\n1", 0),
        ("console\n$ exit 1\nunsaid\n$ echo $?\n1", 1),
        ("console\n$ exit 1\n$ echo $?\n1", 0),
        ("console\n$ exit 1\n$ echo $?", 1),
        ("console\n$ exit 0\nsaid\n$ echo $?\n1", 1),
        ("console\n$ exit 130\nsaid\n$ echo $?\n1", 1),
        ("console\n$ exit 1\nsaid\n$ exit 1\n$ echo $?\n1", 1),
        ("sh\nexit 1\nexit 0\nexit 2", 2),
    ],
)
def test_a_command_must_end_as_its_page_says(tmp_path, block, count):
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    assert len(list(faults(page, lambda words: (int(words[1]), "said\n")))) == count


@pytest.mark.parametrize(
    ("shown", "right"),
    [
        ("not optimal|revenue 30 (exact)|done", True),
        ("not optimal revenue 30 (exact)|done", True),
        ("not optimal|revenue|30 (exact)|done", True),
        ("...|revenue 30|...", False),
        ("...|revenue 30 (exact)|...", True),
        ("...|not optimal|...|revenue 30 ...|done|...", True),
        ("...|revenue 3|...", False),
        ("optimal|...", False),
        ("...|optimal|...", False),
        ("revenue 30 (exact)|...", False),
        ("...|revenue 30 (exact)", False),
        ("not optimal|done", False),
        ("not ... done", False),
        ("...|done|...|not optimal|...", False),
    ],
)
def test_output_is_shown_whole_unless_a_cut_is_marked(shown, right):
    assert shows(shown.split("|"), "not optimal\n\n  revenue   30 (exact)\ndone") == right
