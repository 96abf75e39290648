"""The graded suite: a manifest of seeds, from which the instances are made again and checked."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib import resources
from pathlib import Path

from hardmarket.benchmarking.answers import blinded, planted_certificate
from hardmarket.families.catalogue import plant
from instances import jsontext
from instances.documents import format_of, header, member
from instances.errors import InputError, quoted
from instances.export.formats import FORMATS, export_instance
from instances.files import FilePath, blaming, read_document, write_text
from instances.frozen import FrozenDict, distinct
from instances.generators.planted import Planting
from instances.jsontext import Document
from instances.matching import MatchingInstance
from instances.numbers import rational, text
from reductions.gadget import PAPER_GADGET

MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Grade:
    """How to make one instance; its `digest`; its maximum matching, and its market's optimum."""

    name: str
    family: str
    size: int
    seed: int
    parameters: Mapping[str, int]
    sha256: str
    optimum: int
    revenue: Fraction

    def planting(self) -> Planting:
        """The instance and its answer. Refused unless they have the stated hash and optima."""
        try:
            planting = plant(self.family, self.size, self.seed, **self.parameters)
        except InputError as error:
            raise error.at(self.name) from None
        instance, optimum = planting.instance, len(planting.selected)
        if digest(instance) != self.sha256:
            raise InputError(f"{self.name}: the seed gives another instance than the sha256 states")
        if (self.optimum, self.revenue) != (optimum, PAPER_GADGET.revenue(instance, optimum)):
            raise InputError(f"{self.name}: the stated optima are not the instance's")
        return planting


def digest(instance: MatchingInstance) -> str:
    """The SHA-256 of the triplets as JSON with no spaces."""
    return hashlib.sha256(json.dumps(instance.triplets, separators=(",", ":")).encode()).hexdigest()


def read_suite(path: FilePath | None = None) -> tuple[Grade, ...]:
    """The grades of a manifest, or of a folder that holds one; by default the shipped suite.

    >>> read_suite()[0].name
    'grade-1'
    """
    if path is None:
        shipped = resources.files("instances").joinpath("data", "suite.json")
        return _grades(jsontext.parse(shipped.read_text(encoding="utf-8")))
    path = Path(path, MANIFEST) if Path(path).is_dir() else path
    document = read_document(path)
    with blaming(path):
        return _grades(document)


def manifest(suite: Sequence[Grade]) -> Document:
    """The document that `read_suite` reads."""
    rows = [vars(it) | {"revenue": text(it.revenue)} for it in suite]
    return header("suite") | {"instances": rows}


def write_suite(
    suite: Sequence[Grade],
    folder: FilePath,
    to: str = "json",
    *,
    market: bool = False,
    certificates: bool = False,
) -> list[str]:
    """Write the instances, or their markets, and the manifest. Returns the files' names.

    Only the manifest and the certificates hold answers, and a CNF, which asks for the optimum.
    """
    if to not in ("json", *FORMATS):
        raise InputError(f"unknown format {quoted(to)}; the formats are json, {', '.join(FORMATS)}")
    files = {MANIFEST: jsontext.render(manifest(suite))}
    for grade in suite:
        planting = grade.planting()
        instance = PAPER_GADGET.market(planting.instance) if market else planting.instance
        stem = f"{grade.name}.{'market' if market else 'matching'}"
        if to == "json":
            files[f"{stem}.json"] = jsontext.render(blinded(instance))
        else:
            export = export_instance(instance, to)
            files[f"{stem}.{to}"] = export.text
            files[f"{stem}.{to}.names.json"] = jsontext.render(export.names)
        if certificates:
            proof = planted_certificate(planting, market)
            files[f"{stem}.certificate.json"] = jsontext.render(proof)
    with blaming(folder):
        Path(folder).mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        write_text(content, Path(folder, name))
    return list(files)


def _grades(document: Document) -> tuple[Grade, ...]:
    if (name := format_of(document)) != "suite":
        raise InputError(f"expected a suite's manifest, found format {quoted(name)}")
    grades = []
    for position, row in enumerate(member(document, "instances", list)):
        try:
            grades.append(_grade(row))
        except InputError as error:
            raise error.at(f"instances[{position}]") from None
    distinct((grade.name for grade in grades), "instance")
    return tuple(grades)


def _grade(row: Document) -> Grade:
    name, given = member(row, "name", str), member(row, "parameters", dict)
    if not re.fullmatch(r"[\w-]+", name, re.ASCII):
        raise InputError(f"name: expected letters, digits, - and _, found {quoted(name)}")
    for key in given.keys() & {"family", "size", "seed"}:
        raise InputError(f"parameters: {key} is a field of its own")
    return Grade(
        name,
        member(row, "family", str),
        member(row, "size", int),
        member(row, "seed", int),
        FrozenDict((key, member(given, key, int)) for key in given),
        member(row, "sha256", str),
        member(row, "optimum", int),
        rational(member(row, "revenue", object)),
    )
