"""A verification as GitHub's Markdown, for a job summary or a pull request."""

import re
from collections.abc import Callable, Iterable, Iterator

from hardmarket.drawing.shapes import printable
from hardmarket.reports import outline, wording
from hardmarket.reports.findings import findings
from hardmarket.reports.verdict import circumstances, verdict
from hardmarket.runs.results import ClaimResult, Verification
from instances import jsontext

_MAX_LINES = 60


def markdown_report(verification: Verification) -> str:
    """The result of `verify` as GitHub's Markdown.

    It has the verdict, the counts, any warnings, a table of the claims, the theorems that they
    assume, and each unexpected verdict with its counterexample. Names in it are never markup.

    >>> import hardmarket as hm
    >>> "| lemma-3 | holds | tested |" in hm.markdown_report(hm.verify([hm.k4()]))
    True
    """
    subject, own = wording.subject(verification), verification.settings.reduction
    if own is not None:
        subject = f"reduction {_span(own.name)}"
    prose = _escaped if own is None else _span
    headline, rows = verdict(verification), verification.claims
    table = [wording.COLUMNS, ("---", "---", "---", *["---:"] * 4), *map(wording.cells, rows)]
    citing = [it for it in rows if it.kind == "assumption" or outline.statement(it) != it.statement]
    blocks = [
        headline if verification.ok else _quoting(headline),
        f"## hardmarket: {subject}",
        "" if verification.settings.checks_a_reduction else f"The paper is {outline.PAPER}.",
        circumstances(verification),
        f"{wording.totals(verification)} {outline.EVIDENCE}",
        *map(_span, outline.cautions(verification)),
        *map(_span, findings(verification)),
        *map(prose, wording.constants(verification)),
        "\n".join(f"- {_span(wording.figures(it))}" for it in verification.instances),
        "\n".join(f"| {' | '.join(cells)} |" for cells in table),
        "\n".join(f"- {it.id}: {_escaped(outline.statement(it))}" for it in citing),
        *(block for row in rows if not row.ok for block in _explanation(row, prose)),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _explanation(row: ClaimResult, prose: Callable[[str], str]) -> Iterator[str]:
    yield f"### {row.id}"
    yield prose(row.statement)
    yield f"**{row.verdict}**: {_span(row.note or f'expected {row.expected}')}"
    found = row.tally.counterexample or {}
    if found and row.kind != "table":
        lines = jsontext.render(found["instance"]).splitlines()
        short = len(lines) <= _MAX_LINES
        yield (
            _fenced(lines, "json")
            if short
            else _span(f"It has {wording.extent(found['instance'])}.")
        )
    if "replay" in found:
        yield _fenced([found["replay"]], "sh")


def _quoting(headline: str) -> str:
    """The verdict's first words, and then the rest, which may hold a user's names."""
    opening, rest = re.split(r"(?<=[:.]) ", headline, maxsplit=1)
    return f"{opening} {_span(rest)}"


def _escaped(words: str) -> str:
    """For our own words. Backslashes stop the markup, but not GitHub's links and mentions."""
    return re.sub(r"[\\`*_\[\]<>|$~&]", r"\\\g<0>", words)


def _ticks(words: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", words))])


def _span(words: str) -> str:
    """For words that may hold a user's names."""
    ticks = _ticks(words, 1)
    return f"{ticks} {printable(words)} {ticks}"


def _fenced(lines: Iterable[str], language: str) -> str:
    body = "\n".join(map(printable, lines))
    ticks = _ticks(body, 3)
    return f"{ticks}{language}\n{body}\n{ticks}"
