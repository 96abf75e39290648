"""A verification as GitHub's Markdown, for a job summary or a pull request."""

import re
from collections.abc import Iterable, Iterator

from hardmarket.drawing.shapes import printable
from hardmarket.reports import wording
from hardmarket.verification.results import ClaimResult, Verification
from instances import jsontext

_MAX_LINES = 60


def markdown_report(verification: Verification) -> str:
    """The table, and each unexpected verdict with its counterexample.

    Text that may hold a user's names goes in code spans. Backslashes would stop the markup, but
    not GitHub's links and mentions.
    """
    subject = wording.subject(verification)
    if verification.settings.reduction is not None:
        subject = f"reduction {_span(verification.settings.reduction.name)}"
    table = [
        wording.COLUMNS,
        ("---", "---", "---", *["---:"] * 4),
        *map(wording.cells, verification.claims),
    ]
    blocks = [
        f"## hardmarket: {subject}",
        wording.conclusion(verification),
        *map(_escaped, wording.constants(verification)),
        "\n".join(f"- {_span(wording.figures(it))}" for it in verification.instances),
        "\n".join(f"| {' | '.join(cells)} |" for cells in table),
        *(block for row in verification.claims if not row.ok for block in _explanation(row)),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _explanation(row: ClaimResult) -> Iterator[str]:
    yield f"### {row.id}"
    yield _escaped(row.statement)
    yield f"**{row.verdict}**: {_span(row.note or f'expected {row.expected}')}"
    if (found := row.tally.counterexample) is not None:
        lines = jsontext.render(found["instance"]).splitlines()
        short = len(lines) <= _MAX_LINES
        yield _fenced(lines, "json") if short else f"It has {wording.extent(found['instance'])}."
        if "replay" in found:
            yield _fenced([found["replay"]], "sh")


def _escaped(words: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$~&]", r"\\\g<0>", words)


def _ticks(words: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", words))])


def _span(words: str) -> str:
    ticks = _ticks(words, 1)
    return f"{ticks} {printable(words)} {ticks}"


def _fenced(lines: Iterable[str], language: str) -> str:
    body = "\n".join(map(printable, lines))
    ticks = _ticks(body, 3)
    return f"{ticks}{language}\n{body}\n{ticks}"
