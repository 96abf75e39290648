"""Counterexamples as ordinary instance files, with the command that replays each."""

import hashlib
import shlex
from contextlib import suppress
from pathlib import Path

from hardmarket.runs.results import Verification
from instances import jsontext
from instances.errors import InputError
from instances.files import FilePath, blaming, read_document, write_text
from instances.jsontext import Document

MOST_REPLAYED = 20


def save_counterexamples(
    verification: Verification, folder: FilePath, *, expected_too: bool = False
) -> None:
    """Write the counterexample of each unexpected verdict to `folder`, which is made if missing.

    With `expected_too`, those of the misprints and of `fails_with` are written as well. Each is an
    instance file, and the counterexample gains its `file` and the command to `replay` it. A folder
    that cannot be written is an InputError.

    >>> import hardmarket as hm
    >>> found = hm.verify(claims=["misprint-figure-2"])
    >>> hm.save_counterexamples(found, "saved", expected_too=True)
    >>> found["misprint-figure-2"].tally.counterexample["replay"]  # doctest: +ELLIPSIS
    'hardmarket verify saved/misprint-figure-2-....json --claim misprint-figure-2'
    """
    for row in verification.claims:
        if row.tally.counterexample is not None and (expected_too or not row.ok):
            _save(row.id, row.tally.counterexample, verification, folder)
    for found in verification.fails_with.values() if expected_too else ():
        _save(found["claim"], found, verification, folder)


def saved_instances(folder: FilePath, problem: str, strict: bool = False) -> dict[str, Document]:
    """The newest counterexamples in the folder that are instances of this problem, by file.

    Those that need a trait are for a `strict` run alone.
    """
    found = {}
    for path in sorted(Path(folder).glob("*.json"), key=_age):
        with suppress(InputError):
            story = (document := read_document(path)).get("counterexample")
            if (
                isinstance(story, dict)
                and story.get("problem") == problem
                and (strict or "traits" not in story)
            ):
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


def _save(claim: str, found: Document, verification: Verification, folder: FilePath) -> None:
    settings, told = verification.settings, ("message", "outcome", "solution", "traits")
    story = {"claim": claim} | {key: found[key] for key in told if key in found}
    if settings.checks_a_reduction:
        story["problem"] = settings.tested.source.name
    path = save_in(folder, claim, found["instance"] | {"counterexample": story})
    found["file"] = str(path)
    found["replay"] = shlex.join(
        ["hardmarket", "verify", str(path), "--claim", claim, *settings.flags()]
    )
