"""A verification as one HTML page, with no script and nothing to fetch."""

import html
from collections.abc import Iterator
from contextlib import suppress

from hardmarket.drawing.picture import Picture
from hardmarket.drawing.shapes import printable
from hardmarket.drawing.views import draw
from hardmarket.reports import wording
from hardmarket.reports.charts import bounds_chart, transfer_chart
from hardmarket.verification.claim import Verdict
from hardmarket.verification.results import ClaimResult, Verification
from instances import jsontext
from instances.documents import instance_from, outcome_from
from instances.errors import InputError
from instances.jsontext import Document
from instances.market import Market

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1f2328; background: #fff;
       max-width: 980px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
h2 { margin-top: 1.8em; border-bottom: 1px solid #d8dee4 }
h3 { margin: 1.6em 0 0.2em }
a { color: #0b5cad }
svg { max-width: 100%; height: auto }
.scrolls, pre { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-size: 14px }
th, td { padding: 5px 8px; border-bottom: 1px solid #d8dee4; text-align: right;
         vertical-align: top; white-space: nowrap }
tr > :nth-child(-n+2) { text-align: left }
td:first-child { white-space: normal; min-width: 16em }
small, .aside { color: #59636e }
small { display: block; font-size: 13px }
pre { background: #f6f8fa; padding: 0.7em; font-size: 13px; max-height: 24em;
      white-space: pre-wrap }
.banner { padding: 0.7em 1em; font-weight: bold }
.fine { color: #116329 } .banner.fine { background: #dafbe1 }
.wrong { color: #a40e26; font-weight: bold } .banner.wrong { background: #ffebe9 }
.open { color: #7d4e00 } .banner.open { background: #fff8c5 }
summary { cursor: pointer }
</style>"""

_TRANSFER = (
    "Each dot is a feasible outcome of this run: its share of the best revenue, and the share of "
    "the maximum matching that was extracted from it. For the paper's gadget, no dot may lie below "
    "9ρ − 8, or with no K4 component below 7ρ − 6; the ring is where the first reaches 94/95."
)
_BOUNDS = (
    "Each dot is a case of this run: what it reached, divided by the claim's bound. A dot on the "
    "line meets the bound, or all but meets it. A row of orange dots is a refuted claim."
)


def html_report(verification: Verification) -> str:
    """The claims, the charts and the counterexamples."""
    title = _text(f"hardmarket: {wording.subject(verification)}")
    tone = "fine" if verification.ok else "wrong" if verification.failed else "open"
    settings = verification.settings.document()
    run = "Version {tool_version}, seed {seed}, {profile} profile.".format_map(settings)
    lines = [*map(wording.figures, verification.instances), *wording.constants(verification)]
    refuted = [row for row in verification.claims if row.tally.counterexample is not None]
    parts = [
        _HEAD,
        f"<title>{title}</title>\n<h1>{title}</h1>",
        f'<p class="aside">{_text(run)}</p>',
        f'<p class="banner {tone}">{_text(wording.conclusion(verification))}</p>',
        *(f"<p>{_text(line)}</p>" for line in lines),
        *_chart(transfer_chart(verification), _TRANSFER),
        *_chart(bounds_chart(verification), _BOUNDS),
        '<h2>Claims</h2>\n<div class="scrolls"><table>',
        f"<tr>{''.join(f'<th>{_text(column)}</th>' for column in wording.COLUMNS)}</tr>",
        *map(_row, verification.claims),
        "</table></div>",
        *(["<h2>Counterexamples</h2>"] if refuted else []),
        *(part for row in sorted(refuted, key=lambda it: it.ok) for part in _counterexample(row)),
        "</html>\n",
    ]
    return "\n".join(parts)


def _text(words: str) -> str:
    return html.escape(printable(words))


def _chart(picture: Picture | None, caption: str) -> list[str]:
    if picture is None:
        return []
    return [f"<h2>{_text(picture.title)}</h2>", f"<p>{_text(caption)}</p>", picture.svg()]


def _row(row: ClaimResult) -> str:
    name, verdict, *numbers = map(_text, wording.cells(row))
    decided = row.verdict in (Verdict.HOLDS, Verdict.REFUTED)
    tone = "open" if not decided else "fine" if row.ok else "wrong"
    statement = f"<small>{_text(row.statement)}</small>"
    if row.tally.counterexample is not None:
        name = f'<a href="#{name}">{name}</a>'
    elif row.note:
        statement += f"<small><i>{_text(row.note)}</i></small>"
    cells = "".join(f"<td>{number}</td>" for number in numbers)
    return f'<tr><td>{name}{statement}</td><td class="{tone}">{verdict}</td>{cells}</tr>'


def _counterexample(row: ClaimResult) -> Iterator[str]:
    found = row.tally.counterexample or {}
    verdict = "Refuted, as expected," if row.ok else "Refuted"
    yield f'<h3 id="{_text(row.id)}">{_text(row.id)}</h3>'
    yield f'<p class="aside">{_text(row.statement)}</p>'
    yield f"<p>{verdict} on {wording.extent(found['instance'])}: {_text(row.note)}</p>"
    if "replay" in found:
        yield f"<pre>{_text(found['replay'])}</pre>"
    with suppress(InputError):  # too large to draw, or of a kind that has no picture
        yield _picture(found).svg()
    for part in ("instance", "outcome"):
        if part in found:
            listing = "\n".join(map(_text, jsontext.render(found[part]).splitlines()))
            yield f"<details><summary>The {part}</summary><pre>{listing}</pre></details>"


def _picture(found: Document) -> Picture:
    instance = instance_from(found["instance"])
    if isinstance(instance, Market) and "outcome" in found:
        with suppress(InputError):  # the outcome may be one of a derived market
            return draw(instance, outcome_from(found["outcome"]))
    return draw(instance)
