"""The manual, run as written. tests/pages.py says how a page is followed."""

import re
import runpy
from pathlib import Path

import pytest

import hardmarket
from hardmarket.catalogue import all_claims
from tests import pages

ROOT = Path(__file__).parents[1]
GUIDES = [ROOT / "README.md", *sorted(ROOT.glob("docs/guides/*.md"))]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def name(page):
    return page.name


def has_examples(page):
    return any(language in ("sh", "console", "python") for language, _, _ in pages.blocks(page))


@pytest.fixture
def run(cli):
    def call(words):
        if words[0] != "hardmarket":
            return pages.in_a_process(words)
        done = cli(*words[1:])
        return done.code, done.out + done.err

    return call


@pytest.mark.slow
@pytest.mark.parametrize("page", GUIDES, ids=name)
def test_a_guide_goes_as_written(page, run):
    assert has_examples(page)
    assert list(pages.faults(page, run)) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [it for it in PAGES if it not in GUIDES and has_examples(it)], ids=name
)
def test_the_other_examples_run(page, run, few_cases):
    assert list(pages.faults(page, run)) == []


def links(page):
    """The file and the heading that each link leads to."""
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    prose = re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)
    headings = re.findall(r"^#+ (.*)$", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "examples/tour.ipynb"], ids=name)
def test_links_lead_somewhere(page):
    broken = [
        (target, anchor)
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_links_to_every_page():
    assert set(PAGES[1:]) - {target for target, _ in links(PAGES[0])} == set()


def test_links_in_the_code_lead_somewhere():
    folders = ("benchmarks", "checkers", "exact", "examples", "hardmarket", "instances")
    sources = [it for at in (*folders, "reductions", "tests") for it in (ROOT / at).rglob("*.py")]
    sources += ROOT.glob("proofs/Hardmarket/*.lean")
    named = {path for it in sources for path in re.findall(r"docs/[\w/-]+\.\w+", it.read_text())}
    assert named
    assert [it for it in named if not (ROOT / it).exists()] == []


def test_the_page_of_problems_is_current():
    for path, content in runpy.run_path(ROOT / "docs/problems_page.py")["files"]().items():
        assert path.read_text(encoding="utf-8") == content, "run `make docs`"


def test_every_public_name_is_documented():
    named = set(re.findall(r"`(\w+)", (ROOT / "docs/reference/api.md").read_text()))
    assert set(hardmarket.__all__) - named == set()


def test_every_claim_is_on_the_map():
    page = (ROOT / "docs/reference/claims.md").read_text()
    for claim in all_claims():
        endings = (claim.id[at:] for at, letter in enumerate(claim.id) if letter == "-")
        assert any(f"`{it}`" in page for it in (claim.id, *endings)), claim.id
