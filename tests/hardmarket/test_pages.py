"""Files that a page of the manual shows must be the ones that are shipped."""

import shlex
from pathlib import Path

from tests.pages import blocks, commands


def test_the_property_test_of_the_ci_guide_is_the_example(root):
    _, body, name = next(blocks(root / "docs/guides/use-it-in-ci.md"))
    assert body == f"# {name}\n" + (root / "examples" / name).read_text()


def test_the_picture_is_what_its_commands_draw(cli, root):
    for language, body, _ in blocks(root / "docs/reference/reports.md"):
        for line, _ in commands(language, body):
            if "k4.json" in line:
                assert cli(*shlex.split(line)[1:]).code == 0
    assert Path("rounding.svg").read_text() == (root / "docs/images/rounding.svg").read_text()
