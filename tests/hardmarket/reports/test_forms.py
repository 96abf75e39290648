"""What every form of a report says, for the paper and for other reductions."""

import html
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest

import hardmarket as hm
from hardmarket.catalogue import all_claims
from hardmarket.drawing.shapes import Label
from hardmarket.drawing.tex import escaped
from hardmarket.reports.charts import known_chart, transfer_chart
from hardmarket.reports.latex import latex_report

EDGE = hm.Graph("ab", [("a", "b")])
FORMS = [hm.html_report, hm.markdown_report, hm.junit_report, latex_report]


def says(form, verification, words):
    if form is latex_report:
        return escaped(words) in form(verification)
    return words in html.unescape(form(verification))


@cache
def cut(**changes):
    gadget = replace(hm.read_gadget("max-cut"), **changes)
    return hm.verify([EDGE], reduction=hm.gadget_reduction(gadget))


def chart_words(verification):
    return {it.text for it in transfer_chart(verification).shapes if isinstance(it, Label)}


@pytest.fixture(scope="module")
def mixed():
    ids = ["gadget-max-3lin", "lemma-3", "theorem-1", "misprint-algorithm-2", "theorem-2"]
    return hm.verify(claims=ids)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_tells_the_kinds_of_evidence_apart(form, mixed):
    for words in (
        "6 claims: 1 proved, 3 tested, 1 assumed, 1 misprinted.",
        "refuted (misprint)",
        "refuted (step is needed)",
        "(Håstad 2001)",
        "854/855. That assumes: 3D-2-Matching",
    ):
        assert says(form, mixed, words)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_has_the_warnings_and_the_shortfall(form):
    for found in (cut(), cut(offset=Fraction(1))):
        partial = replace(found, warnings=("a doubt",), refused=("a sheet",))
        assert says(form, partial, "a doubt")
        assert says(form, partial, "Not all of the input was checked: a sheet")
        assert not says(form, partial, "NP-hard to guarantee")


@pytest.mark.parametrize("form", FORMS)
def test_another_problem_has_its_own_words(form):
    assert says(form, cut(), "84/85")
    assert says(form, cut(), "Håstad 2001")
    assert not any(says(form, cut(), it) for it in ("atching", "9ρ", "854/855", "94/95"))
    assert not any(says(form, cut(offset=Fraction(1)), it) for it in ("Proved:", "Threshold"))


@pytest.mark.parametrize("form", FORMS)
def test_an_observed_threshold_names_its_source(form):
    found = replace(hm.verify([hm.k4()], reduction=hm.paper_reduction()), proof=None)
    assert says(form, replace(found, constants=hm.Constants(3, 3)), "Chlebík and Chlebíková 2006")


def test_the_page_opens_with_the_paper_the_counts_and_the_contents(mixed):
    page = hm.html_report(mixed)
    order = [
        "No counterexample",
        "Revenue Guarantees in",
        "<strong>6 claims",
        "<nav",
        known_chart().svg(),
        "<table",
    ]
    assert sorted(order, key=page.index) == order
    assert "1/2 not checked (theorem-3)" in page
    assert "13/14 proved (gadget-max-3lin)" in page
    for link in page.split('href="#')[1:]:
        assert page.count(f'id="{link.partition(chr(34))[0]}"') == 1


def test_the_lines_of_the_chart_are_those_of_the_construction():
    assert {"cut ratio", "5ρ − 4, as claimed"} <= chart_words(cut())  # RMFUP ≤ 5 × the cut
    settings = hm.Settings(gadget=hm.Gadget(special_value="1/2", special_budget="1/2"))
    words = chart_words(hm.verify([hm.k4()], claims=["lemma-2"], settings=settings))
    assert "5ρ − 4" in words  # RMFUP = m/2 + M*/2 ≤ (5/2)M*, and a match is worth 1/2
    assert not {"9ρ − 8", "(854/855, 94/95)"} & words


def test_a_false_gadget_shows_its_table_and_its_outcomes():
    found = cut(offset=Fraction(1))
    page = hm.html_report(found)
    assert page.count("<td>TOO HIGH</td>") == 4
    assert "Revenue 3;" in page
    with pytest.raises(hm.InputError, match="draw the gadget itself"):
        hm.draw(found["gadget-table"])
    (failure, *_) = ElementTree.fromstring(hm.junit_report(found)).iter("failure")
    assert "vertices" not in failure.text


def test_the_commands_write_latex(cli):
    hm.write(hm.k4(), "k4.json")
    for name, start in (("t.TEX", r"\par"), ("t.txt", "<!DOCTYPE")):
        assert cli("verify", "k4.json", "--claim", "lemma-3", "--report", name).code == 0
        assert Path(name).read_text().startswith(start)
    assert cli("prove", "max-cut", "--report", "p.tex").code == 0
    assert "Threshold: 84/85" in Path("p.tex").read_text()
    for bad in (["p.html"], ["absent/p.tex"], ["p.tex", "-o", "p.tex"]):
        assert cli("prove", "max-cut", "--report", *bad).code == 2
    Path("false.json").write_text(
        '{"problem": "max-cut", "offset": 1, "slope": 1, "owners": {"x": 1, "y": 1}, "buyers": []}'
    )
    assert cli("prove", "false.json", "--report", "p.tex").code == 1
    assert "FAILED in" in Path("p.tex").read_text()
    assert cli("prove", "false.json", "--report", "absent/p.tex").code == 1


def test_every_statement_has_its_characters_in_latex():
    assert not [it.id for it in all_claims() if "U+" in escaped(it.statement)]


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")),
    reason="needs pdflatex with TikZ, and pdftotext",
)
def test_pdflatex_sets_names_as_text(tmp_path, mixed):
    name = r"[a]\relax{50%}&#$^^41--b"
    every = "".join(map(chr, [*range(0x250), *range(0x370, 0x400), *range(0x2010, 0x20A0)]))
    market = hm.Market([name[:14]], [hm.Buyer(name, 1, {name[:14]: 1})])
    files = {
        "claims": latex_report(replace(mixed, warnings=(name, " ".join(every), "ρ ≤ 2 × 元"))),
        "proof": latex_report(hm.prove(hm.read_gadget("max-3lin"))),
        "market": hm.draw(market).tikz(),
        "chart": transfer_chart(cut()).tikz(),
    }
    for stem, content in files.items():
        (tmp_path / f"{stem}.tex").write_text(content, encoding="ascii")
    body = "\n\n".join(rf"\input{{{stem}}}" for stem in files)
    (tmp_path / "main.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    run = {"cwd": tmp_path, "capture_output": True, "text": True, "errors": "replace"}
    log = subprocess.run(["pdflatex", "-interaction=nonstopmode", "main"], **run).stdout
    assert "\n!" not in log
    assert "Overfull" not in log
    text = subprocess.run(["pdftotext", "main.pdf", "-"], **run).stdout.replace(" ", "")
    assert text.count(r"[a]\relax{50%}&#$") == text.count("41--b") == 2
    assert "ρ≤2×[U+5143]" in text
    assert "Threshold:13/14" in text


def test_only_a_verification_or_a_proof_has_a_latex_table():
    with pytest.raises(hm.InputError, match="found Graph"):
        latex_report(EDGE)
