"""What the audit accepts, on the real project and on small ones with a fault each."""

import re
import shutil
from pathlib import Path

import pytest

from hardmarket.lean import __main__ as command
from hardmarket.lean.project import PROJECT, ProofError, check_proofs, lean_version
from hardmarket.lean.theorems import REQUIRED, THEOREMS

ROOT = Path(__file__).parents[3]
SOURCES = {it.stem: it.read_text(encoding="utf-8") for it in PROJECT.glob("Hardmarket/*.lean")}


@pytest.fixture
def project(lake, tmp_path):
    def with_source(source):
        folder = tmp_path / "proofs"
        folder.mkdir()
        for name in ("lakefile.toml", "lake-manifest.json", "lean-toolchain", "Audit.lean"):
            shutil.copy(PROJECT / name, folder)
        (folder / "Hardmarket.lean").write_text(source, encoding="utf-8")
        return folder

    return with_source


def test_lean_accepts_every_theorem(accepted, capsys):
    assert set(REQUIRED) <= accepted
    assert command.main() == 0
    assert f"They prove {len(THEOREMS)} claims" in capsys.readouterr().out


def test_a_project_outside_a_clone_is_not_written_to(project):
    folder = project("theorem claim : 2 + 2 = 4 := rfl")
    before = set(folder.iterdir())
    assert check_proofs(["claim"], folder) == {"claim"}
    assert set(folder.iterdir()) == before


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("theorem claim : 2 + 2 = 5 := rfl", "did not accept"),
        ("theorem claim : 2 + 2 = 5 := sorry", "sorry"),
        ("set_option warningAsError false\ntheorem claim : 2 + 2 = 5 := sorry", "axiom sorryAx"),
        ("axiom cheat : False\ntheorem claim : 2 + 2 = 5 := cheat.elim", "the axiom cheat"),
        ("private axiom spare : False\ntheorem claim : 2 + 2 = 4 := rfl", "spare"),
        ("theorem claim : 2 + 2 = 4 := by native_decide", "rests on the axiom"),
        ("theorem other : 2 + 2 = 4 := rfl", "no theorem claim"),
        ("def claim : Nat := 4", "no theorem claim"),
    ],
)
def test_a_hole_an_axiom_or_a_missing_theorem_fails(project, source, words):
    with pytest.raises(ProofError, match=words):
        check_proofs(["claim"], project(source))


def test_make_proofs_fails_with_the_reason(monkeypatch, capsys):
    def rejecting():
        raise ProofError("a hole")

    monkeypatch.setenv("PATH", "")
    assert command.main() == 2
    assert f"lean4={lean_version()}" in capsys.readouterr().err
    monkeypatch.setattr(command, "check_proofs", rejecting)
    assert (command.main(), capsys.readouterr().err) == (1, "a hole\n")


def test_every_file_is_built():
    root = (PROJECT / "Hardmarket.lean").read_text(encoding="utf-8")
    imported = re.findall(r"^import Hardmarket\.(\w+)", "\n".join([root, *SOURCES.values()]), re.M)
    assert set(imported) == set(SOURCES)


@pytest.mark.parametrize("theorem", REQUIRED)
def test_a_theorem_with_hypotheses_has_an_example_that_meets_them(theorem):
    name, source = theorem.removeprefix("Hardmarket."), "\n".join(SOURCES.values())
    examples = re.findall(r"^example\b.*\n(?: .*\n)*", source, re.M)
    closed = re.search(rf"^theorem {name} (\(K\) \[OrderedField K\] )?:", source, re.M)
    assert closed or any(re.search(rf"\b{name}\b", it) for it in examples)


def test_the_manual_names_every_theorem():
    page = (ROOT / "docs/mathematics/proofs.md").read_text(encoding="utf-8")
    assert lean_version() in page
    assert [it for it in REQUIRED if f"`{it.removeprefix('Hardmarket.')}`" not in page] == []
    assert [it for it in THEOREMS if f"`{it}`" not in page] == []
