"""A verification as one HTML page, with no script and nothing to fetch."""

import html
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from checkers.gadget_table import GadgetProof
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.shapes import printable
from hardmarket.drawing.views import Drawable, draw
from hardmarket.reports import outline, proofs, wording
from hardmarket.reports.charts import bounds_chart, known_chart, transfer_chart
from hardmarket.reports.findings import findings
from hardmarket.reports.verdict import circumstances, verdict
from hardmarket.runs.results import ClaimResult, Verification
from instances import jsontext
from instances.errors import InputError
from instances.jsontext import Document
from instances.market import Market
from reductions.claims.claim import Verdict

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1f2328; background: #fff;
       max-width: 980px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
h1 { line-height: 1.2; margin-bottom: 0.3em }
h2 { margin-top: 1.6em; border-bottom: 1px solid #d8dee4 }
h3 { margin: 1.8em 0 0.2em }
a { color: #0b5cad }
nav ul { columns: 2 24em; padding-left: 1.2em; margin: 0 }
nav li { break-inside: avoid }
nav span { font-size: 13px }
figure { margin: 0.8em 0 }
.pair { display: flex; flex-wrap: wrap; gap: 0 2em } .pair > div { flex: 1 1 20em; min-width: 0 }
h4 { margin: 0.6em 0 0 }
svg { max-width: 100%; height: auto }
.scrolls, pre { overflow-x: auto }
table { border-collapse: collapse; font-size: 14px }
th, td { padding: 5px 8px; border-bottom: 1px solid #d8dee4; text-align: left;
         vertical-align: top; white-space: nowrap }
.claims { width: 100% }
.claims tr > :nth-child(n+4) { text-align: right }
.claims th, .claims td:nth-child(-n+2) { white-space: normal }
.claims td:first-child { width: 50%; min-width: 12em }
small, .aside { color: #59636e }
small { display: block; font-size: 13px }
pre { background: #f6f8fa; padding: 0.7em; font-size: 13px; max-height: 24em;
      white-space: pre-wrap }
.banner { padding: 0.7em 1em; font-weight: bold }
.fine { color: #116329 } .banner.fine { background: #dafbe1 }
.wrong { color: #a40e26; font-weight: bold } .banner.wrong { background: #ffebe9 }
.open { color: #7d4e00 } .banner.open { background: #fff8c5 }
.proved { background: #dafbe1; font-weight: bold } .assumed { background: #fff8c5 }
summary { cursor: pointer }
</style>"""

_KNOWN = {
    "theorem-3": "1/2",
    "theorem-2": "854/855",
    "approximation-guarantee": "0.655",
    "gadget-max-3lin": "13/14",
}
"""The claim behind each figure of `known_chart`."""
_TRANSFER = (
    "Each dot is a feasible outcome of this run: its share of the best revenue, and the share of "
    "the source's optimum that was read back from it."
)
_PAPER_LINES = (
    " No dot may lie below 9ρ − 8, or with no K4 component below 7ρ − 6. The ring is where the "
    "first reaches 94/95, the hardness that Chlebík and Chlebíková (2006) proved."
)
_BOUNDS = (
    "Each dot is a case of this run: what it reached, divided by the claim's bound. A dot on the "
    "line meets the bound, or all but meets it. A row of orange dots is a refuted claim."
)
_MAX_STATES = 256


@dataclass(frozen=True)
class _Section:
    """A title, its HTML, and what the list of contents says of it."""

    title: str
    body: Sequence[str]
    summary: str = ""


def html_report(verification: Verification) -> str:
    """The result of `verify` as one HTML page, with no script and nothing to fetch.

    It opens with the verdict, the counts and any warnings. Then come the claims, charts of their
    cases, and each counterexample with its picture. No function of a user's reduction is called.

    >>> import hardmarket as hm
    >>> "1 claim: 1 tested." in hm.html_report(hm.verify([hm.k4()], claims=["lemma-3"]))
    True
    """
    title = _text(f"hardmarket: {wording.subject(verification)}")
    tone = "fine" if verification.ok else "wrong" if verification.failed else "open"
    on_markets = verification.settings.tested.target.kind is Market
    paper = f"Markets as in the paper {outline.PAPER}. " if on_markets else ""
    sections = list(enumerate(_sections(verification), 1))
    parts = [
        _HEAD,
        f"<title>{title}</title>",
        _paragraph(verdict(verification), f"banner {tone}"),
        f"<h1>{title}</h1>",
        _paragraph(paper + circumstances(verification), "aside"),
        *(_paragraph(line, "banner open") for line in outline.cautions(verification)),
        f"<p><strong>{_text(wording.totals(verification))}</strong> {outline.EVIDENCE}</p>",
        *map(_paragraph, findings(verification)),
        '<nav aria-label="Contents"><ul>',
        *(
            f'<li><a href="#part-{number}">{_text(it.title)}</a> '
            f'<span class="aside">{_text(it.summary)}</span></li>'
            for number, it in sections
        ),
        "</ul></nav>",
    ]
    for number, section in sections:
        parts += [f'<h2 id="part-{number}">{_text(section.title)}</h2>', *section.body]
    return "\n".join([*parts, "</html>\n"])


def _sections(verification: Verification) -> Iterator[_Section]:
    """What was not expected comes first."""
    refuted = [row for row in verification.claims if row.tally.counterexample is not None]
    yield from _counterexamples("Unexpected counterexamples", [it for it in refuted if not it.ok])
    papers = outline.is_the_papers(verification.settings)
    if papers:
        yield _known(verification)
    if verification.instances:
        lines = map(wording.figures, verification.instances)
        yield _Section("Your instances", list(map(_paragraph, lines)))
    for title, rows in outline.parts(verification).items():
        yield _Section(
            title, _table(wording.COLUMNS, map(_row, rows), "claims"), wording.counts(rows)
        )
    if verification.proof is not None:
        yield _gadget(verification.proof, verification.ok)
    elif threshold := wording.constants(verification):
        yield _Section("Observed constants", list(map(_paragraph, threshold)))
    charts = (
        (transfer_chart(verification), _TRANSFER + _PAPER_LINES * papers),
        (bounds_chart(verification), _BOUNDS),
    )
    for chart, caption in charts:
        if chart is not None:
            yield _Section(chart.title, [_paragraph(caption), _figure(chart)])
    yield from _counterexamples("Expected counterexamples", [it for it in refuted if it.ok])


def _known(verification: Verification) -> _Section:
    found = {row.id: wording.standing(row) for row in verification.claims}
    said = [f"{it} {found.get(name, 'not checked')} ({name})" for name, it in _KNOWN.items()]
    chart = known_chart()
    caption = f"In this run: {'; '.join(said)}. Hardness rests on the theorem named under each bar."
    return _Section(chart.title, [_figure(chart), _paragraph(caption)])


def _gadget(proof: GadgetProof, ok: bool) -> _Section:
    """A true table gives no threshold here, if the rest of the run is not ok."""
    lines = proofs.verdict(proof)
    shown = sorted(proof.table, key=lambda row: row.cover <= row.bound)[:_MAX_STATES]
    states = proof.table if len(shown) == len(proof.table) else shown
    rows = ("".join(f"<td>{_text(cell)}</td>" for cell in proofs.cells(it)) for it in states)
    body = [
        *map(_paragraph, lines if ok or not proof.ok else lines[:1]),
        _drawing(proof.gadget),
        f"<details{' open' * (len(states) <= 16)}>",
        f"<summary>{len(states)} of its {len(proof.table):,} states</summary>",
        _paragraph(outline.STATES, "aside"),
        *_table(proofs.columns(proof), rows, "states"),
        "</details>",
    ]
    return _Section("The gadget", body)


def _text(words: str) -> str:
    return html.escape(printable(words))


def _paragraph(words: str, style: str = "") -> str:
    return f'<p class="{style}">{_text(words)}</p>' if style else f"<p>{_text(words)}</p>"


def _figure(picture: Picture) -> str:
    return f"<figure>{picture.svg()}</figure>"


def _drawing(thing: Drawable | Document) -> str:
    try:
        return _figure(draw(thing))
    except InputError as error:
        return _paragraph(f"Not drawn: {error}.", "aside")


def _table(columns: Iterable[str], rows: Iterable[str], style: str) -> list[str]:
    headings = "".join(f"<th>{_text(column)}</th>" for column in columns)
    lines = (f"<tr>{cells}</tr>" for cells in (headings, *rows))
    return [f'<div class="scrolls"><table class="{style}">', *lines, "</table></div>"]


def _row(row: ClaimResult) -> str:
    name, word, evidence, *numbers = map(_text, wording.cells(row))
    decided = row.verdict in (Verdict.HOLDS, Verdict.REFUTED)
    tone = "open" if not decided else "fine" if row.ok else "wrong"
    statement = f"<small>{_text(outline.statement(row))}</small>"
    if row.tally.counterexample is not None:
        name = f'<a href="#{name}">{name}</a>'
    elif row.note:
        statement += f"<small><i>{_text(row.note)}</i></small>"
    judged = f'<td class="{tone}">{word}</td><td class="{evidence}">{evidence}</td>'
    return f"<td>{name}{statement}</td>{judged}{''.join(f'<td>{it}</td>' for it in numbers)}"


def _counterexamples(title: str, rows: Sequence[ClaimResult]) -> Iterator[_Section]:
    if rows:
        yield _Section(
            title, [part for row in rows for part in _counterexample(row)], str(len(rows))
        )


def _counterexample(row: ClaimResult) -> Iterator[str]:
    """The instance of a table's row stands in for all instances, so it is not shown."""
    found = row.tally.counterexample or {}
    word = wording.cells(row)[1].capitalize()
    where = "" if row.kind == "table" else f" on {wording.extent(found['instance'])}"
    yield f'<h3 id="{_text(row.id)}">{_text(row.id)}</h3>'
    yield _paragraph(row.statement, "aside")
    yield _paragraph(f"{word}{where}: {row.note}")
    if "replay" in found:
        yield f"<pre>{_text(found['replay'])}</pre>"
    if row.kind == "table":
        return
    if "market" in found or "target" in found:
        sides = (("The source", {"instance": found["instance"]}), ("Its image", found))
        cells = (f"<div><h4>{title}</h4>{_drawing(it)}</div>" for title, it in sides)
        yield f'<div class="pair">{"".join(cells)}</div>'
    else:
        yield _drawing(found)
    for part in filter(found.__contains__, ("instance", "market", "outcome", "target", "solution")):
        listing = "\n".join(map(_text, jsontext.render(found[part]).splitlines()))
        yield f"<details><summary>The {part}</summary><pre>{listing}</pre></details>"
