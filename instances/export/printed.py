"""What the usual solvers print for a MIP, a QUBO or a cut, as a value for each name."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from instances.documents import member
from instances.errors import InputError, quoted, within
from instances.export.listings import listed_values
from instances.export.models import true_positions
from instances.jsontext import Document
from instances.numbers import ONE, ZERO, rational

Values = dict[str, Fraction]
_BITS = {"0", "1", "-1", "+1"}


def program_values(content: str, names: Sequence[str]) -> Values:
    """The point in a MIP solver's solution file, or on a pseudo-Boolean solver's `v` lines.

    A variable that is not listed is 0. A name that looks like one of ours, but for its numbers, is
    kept for the checker to refuse: the file then answers another instance.
    """
    if re.search(r"^v +[-~]?x\d", content, re.MULTILINE):
        literals = re.sub(r"(?<=[-\s])x(?=\d)", "", content.replace("~", "-"))
        known = set(names)
        if (ones := true_positions(literals, len(names))) is not None and "x1" in known:
            return dict.fromkeys(names, ZERO) | {f"x{position + 1}": ONE for position in ones}
    shapes = sorted({re.sub(r"\d+", r"\\d+", re.escape(name)) for name in names})
    return dict.fromkeys(names, ZERO) | listed_values(content, (), f"({'|'.join(shapes)})")


def bit_values(content: str, names: Sequence[str]) -> Values:
    """Bits or spins: on `v` lines, as a name and a value on each line, or in a row by position.

    Of several rows the last counts, and the lines around it may say anything, as qbsolv's do.
    """
    if (ones := true_positions(content, len(names))) is not None:
        return dict.fromkeys(names, ZERO) | {names[position]: ONE for position in ones}
    lines = [re.findall(r"[^\s,\[\]]+", line) for line in content.splitlines()]
    lines = [words for words in lines if words and not words[0].startswith("#")]
    if lines and all(len(words) == 2 and words[1] in _BITS for words in lines):
        values = {name: rational(word) for name, word in lines}
        if len(values) < len(lines):
            raise InputError("a variable comes twice; keep one solution in a file")
        return values
    rows = [list(words[0]) if len(words) == 1 else words for words in lines]
    whole_file = [word for words in lines for word in words]  # a value on each line, or wrapped
    for row in (*reversed(rows), whole_file):
        if len(row) == len(names) and _BITS.issuperset(row):
            return dict(zip(names, map(rational, row), strict=True))
    raise InputError(f"found no row of {len(names):,} bits or spins, nor a name and value by line")


def document_values(document: Document) -> Values:
    """An `assignment`, a plain mapping by name, or the lowest sample of a dimod `SampleSet`."""
    if document.get("type") == "SampleSet":
        given = _lowest_sample(document)
    else:
        given = member(document, "assignment", dict) if "assignment" in document else document
    values = {}
    for name, number in given.items():
        with within(quoted(name)):
            values[name] = rational(int(number) if isinstance(number, bool) else number)
    return values


def _lowest_sample(document: Document) -> dict[str, Any]:
    """`to_serializable` packs a sample into words of 32 bits, the first variable in the lowest."""
    try:
        names = list(map(str, document["variable_labels"]))
        energies = list(map(rational, document["vectors"]["energy"]["data"]))
        sample = document["sample_data"]["data"][energies.index(min(energies))]
        if document.get("sample_packed", True):
            sample = [sample[at // 32] >> at % 32 & 1 for at in range(len(names))]
        return dict(zip(names, sample, strict=True))
    except (LookupError, TypeError, ValueError):
        raise InputError("expected a SampleSet with a sample, as `to_serializable` gives") from None
