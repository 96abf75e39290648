"""Counterexamples as ordinary instance files, with the command that replays each."""

import hashlib
import shlex
from contextlib import suppress
from pathlib import Path

from hardmarket.runs.results import ClaimResult, Verification
from instances import jsontext
from instances.errors import InputError
from instances.files import FilePath, blaming, read_document, write_text
from instances.jsontext import Document

MOST_REPLAYED = 20


def save_counterexamples(
    verification: Verification, folder: FilePath, *, expected_too: bool = False
) -> None:
    """Write the counterexample of each unexpected verdict to `folder`, which is made if missing.

    With `expected_too`, those of the misprints are written as well. Each is an instance file, and
    its row's `tally.counterexample` gains its `file` and the command to `replay` it. A folder that
    cannot be written is an InputError.

    >>> import hardmarket as hm
    >>> found = hm.verify(claims=["misprint-figure-2"])
    >>> hm.save_counterexamples(found, "saved", expected_too=True)
    >>> found["misprint-figure-2"].tally.counterexample["replay"]  # doctest: +ELLIPSIS
    'hardmarket verify saved/misprint-figure-2-....json --claim misprint-figure-2'
    """
    for row in verification.claims:
        if expected_too or not row.ok:
            _save(row, verification, folder)


def saved_instances(folder: FilePath, problem: str) -> dict[str, Document]:
    """The newest counterexamples in the folder that are instances of this problem, by file."""
    found = {}
    for path in sorted(Path(folder).glob("*.json"), key=_age):
        with suppress(InputError):
            story = (document := read_document(path)).get("counterexample")
            if isinstance(story, dict) and story.get("problem") == problem:
                found[str(path)] = document
        if len(found) == MOST_REPLAYED:
            break
    return found


def _age(path: Path) -> float:
    return -path.stat().st_mtime if path.exists() else 0


def save_in(folder: FilePath, stem: str, document: Document) -> Path:
    """The file's name ends in a digest of its content, so no earlier find is overwritten."""
    content = jsontext.render(document)
    path = Path(folder, f"{stem}-{hashlib.sha256(content.encode()).hexdigest()[:8]}.json")
    with blaming(folder):
        path.parent.mkdir(parents=True, exist_ok=True)
    write_text(content, path)
    return path


def _save(row: ClaimResult, verification: Verification, folder: FilePath) -> None:
    found = row.tally.counterexample
    if found is None:
        return
    settings, told = verification.settings, ("message", "outcome", "solution")
    story = {"claim": row.id} | {key: found[key] for key in told if key in found}
    if settings.checks_a_reduction:
        story["problem"] = settings.tested.source.name
    path = save_in(folder, row.id, found["instance"] | {"counterexample": story})
    found["file"] = str(path)
    found["replay"] = shlex.join(
        ["hardmarket", "verify", str(path), "--claim", row.id, *settings.flags()]
    )
