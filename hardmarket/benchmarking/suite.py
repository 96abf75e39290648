"""The graded suite: a manifest of seeds, from which the instances are made again and checked."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib import resources
from pathlib import Path

from hardmarket.benchmarking.answers import (
    blinded,
    planted_certificate,
    planted_market,
    whole_reduction,
)
from hardmarket.families import plant, planted_family
from instances import jsontext
from instances.boolean import XorSystem
from instances.documents import format_of, header, member
from instances.errors import InputError, quoted, within
from instances.export.formats import FORMATS, export_instance
from instances.files import FilePath, blaming, read_document, write_text
from instances.frozen import FrozenDict, distinct
from instances.generators.planted import Planting
from instances.generators.planted_xor import XorPlanting
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import rational, text
from reductions.problems import source_problem

MANIFEST = "manifest.json"

_SHIPPED = {"matching": "suite.json", "max-3lin": "xor-suite.json"}


@dataclass(frozen=True)
class Grade:
    """One row of a suite, which `read_suite` gives.

    Attributes:
        name: what its files and answers are called.
        family, size, seed, parameters: the arguments of `plant` that make the instance.
        sha256: of its triplets, or of its equations and parities, as JSON with no spaces.
        optimum: its maximum matching, or its number of equations, which can all hold.
        revenue: its market's optimum.

    >>> from hardmarket import read_suite
    >>> len(read_suite()[0].planting().selected)
    16
    """

    name: str
    family: str
    size: int
    seed: int
    parameters: Mapping[str, int]
    sha256: str
    optimum: int
    revenue: Fraction

    @property
    def problem(self) -> str:
        """`matching` or `max-3lin`, as the family decides."""
        return planted_family(self.family).problem

    def planting(self) -> Planting | XorPlanting:
        """The instance and its answer. Refused unless they have the stated hash and optima."""
        with within(self.name):
            planting = plant(self.family, self.size, self.seed, **self.parameters)
        instance, problem = planting.instance, source_problem(self.problem)
        answer = planting.selected if isinstance(planting, Planting) else planting.assignment
        optimum = problem.value(instance, answer)
        revenue = whole_reduction(self.problem).optimum(instance, optimum)
        if digest(instance) != self.sha256:
            raise InputError(f"{self.name}: the seed gives another instance than the sha256 states")
        if (self.optimum, self.revenue) != (optimum, revenue):
            raise InputError(f"{self.name}: the stated optima are not the instance's")
        return planting


def digest(instance: MatchingInstance | XorSystem) -> str:
    """What a Grade has as `sha256`."""
    rows = (
        (instance.equations, instance.parities)
        if isinstance(instance, XorSystem)
        else instance.triplets
    )
    return hashlib.sha256(json.dumps(rows, separators=(",", ":")).encode()).hexdigest()


def read_suite(path: FilePath | None = None, problem: str | None = None) -> tuple[Grade, ...]:
    """The grades of a suite. No instance is made until `Grade.planting` is called.

    Args:
        path: a manifest, or a folder that holds one. Without it, a shipped suite is read.
        problem: which shipped suite: `matching`, the default, or `max-3lin`.

    Raises:
        InputError: a bad manifest, an unknown problem, or both arguments at once.

    >>> from hardmarket import read_suite
    >>> read_suite()[0].name, read_suite(problem="max-3lin")[0].name
    ('grade-1', 'xor-1')
    """
    if path is None:
        if (name := _SHIPPED.get("matching" if problem is None else problem)) is None:
            known = " and ".join(_SHIPPED)
            raise InputError(f"problem: {quoted(problem)} has no suite; {known} have one")
        shipped = resources.files("instances").joinpath("data", name)
        return _grades(jsontext.parse(shipped.read_text(encoding="utf-8")))
    if problem is not None:
        raise InputError("--problem chooses a shipped suite, and a manifest needs none")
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
    """Write a suite's instances and its manifest, and return the files' names.

    Only the manifest and the certificates hold answers, and a CNF, which asks for the optimum.

    Args:
        suite: grades, as from `read_suite`.
        folder: is made if need be. Files of the same names are replaced.
        to: `json`, or a format of `export_instance`.
        market: write the markets of matching instances. An XOR system always goes as its market.
        certificates: write the certificate of each optimum too.

    Raises:
        InputError: the format does not suit an instance, and then nothing is written.

    >>> import hardmarket as hm, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hm.write_suite(hm.read_suite()[:1], folder, market=True)
    ['manifest.json', 'grade-1.market.json']
    """
    if to not in ("json", *FORMATS):
        raise InputError(f"unknown format {quoted(to)}; the formats are json, {', '.join(FORMATS)}")
    files = {MANIFEST: jsontext.render(manifest(suite))}
    for grade in suite:
        planting = grade.planting()
        instance: Market | MatchingInstance
        if market or isinstance(planting, XorPlanting):
            instance, stem = planted_market(planting), f"{grade.name}.market"
        else:
            instance, stem = planting.instance, f"{grade.name}.matching"
        if to == "json":
            files[f"{stem}.json"] = jsontext.render(blinded(instance))
        else:
            export = export_instance(instance, to)
            files[f"{stem}.{to}"] = export.text
            files[f"{stem}.{to}.names.json"] = jsontext.render(export.names)
        if certificates:
            proof = planted_certificate(planting, isinstance(instance, Market))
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
        with within(f"instances[{position}]"):
            grades.append(_grade(row))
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
