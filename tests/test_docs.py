"""The manual, run as written. The tutorial and its neighbours have tests of their own."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

import hardmarket
from hardmarket.catalogue import all_claims

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ELSEWHERE = ("tutorial.md", "ci.md", "reports.md")


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page",
    [it for it in PAGES if it.name not in ELSEWHERE and {"sh", "python"} & dict(blocks(it)).keys()],
    ids=lambda page: page.name,
)
def test_commands_and_examples_run(cli, page, few_cases):
    for language, body in blocks(page):
        if language == "python":
            Path("example.py").write_text(body)
            runpy.run_path("example.py", run_name="__main__")
        for line in body.splitlines() if language == "sh" else ():
            if line.startswith("hardmarket "):
                run = cli(*shlex.split(line, comments=True)[1:])
                assert run.code == 0, (line, run.err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)$", target.read_text(), re.MULTILINE)
            assert anchor in {
                re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings
            }


def test_every_public_name_is_documented():
    named = set(re.findall(r"`(\w+)", (ROOT / "docs/api.md").read_text()))
    assert set(hardmarket.__all__) - named == set()


def test_every_claim_is_on_the_map():
    page = (ROOT / "docs/claims.md").read_text()
    for claim in all_claims():
        endings = (claim.id[at:] for at, letter in enumerate(claim.id) if letter == "-")
        assert any(f"`{it}`" in page for it in (claim.id, *endings)), claim.id


def test_every_command_has_help(cli, command_line):
    waiting = [([], command_line)]
    for words, command in waiting:
        run = cli(*words, "--help")
        assert (run.code, run.out.startswith("Usage: hardmarket")) == (0, True)
        waiting += [([*words, name], it) for name, it in getattr(command, "commands", {}).items()]
    assert len(waiting) > 20
