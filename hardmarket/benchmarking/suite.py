"""The graded suite: a manifest of seeds, from which the instances are made again and checked."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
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
from reductions.reduction import Reduction

MANIFEST = "manifest.json"

_SHIPPED = {"matching": "suite.json", "max-3lin": "xor-suite.json"}


@dataclass(frozen=True)
class GradeImage:
    """A grade's image under a reduction. `path` is its JSON file, and `sha256` that JSON's hash."""

    target: str
    path: Path
    sha256: str
    optimum: Fraction


@dataclass(frozen=True)
class Grade:
    """One row of a suite, which `read_suite` gives.

    Attributes:
        name: what its files and answers are called.
        family, size, seed, parameters: the arguments of `plant` that make the instance.
        sha256: of its triplets, or of its equations and parities, as JSON with no spaces.
        optimum: its maximum matching, or its number of equations, which can all hold.
        revenue: its market's optimum.
        image: in a suite of images, the one of this instance, with its `target` and `optimum`.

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
    image: GradeImage | None = None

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
    return _sha256(rows)


def image_digest(document: Document) -> str:
    """What a GradeImage has as `sha256`."""
    return _sha256(document)


def image_file(name: str, target: str) -> str:
    """The name of the JSON file that holds a grade's image."""
    return f"{name}.{target}.json"


def suite_problems() -> list[str]:
    """The problems that have a shipped suite."""
    return list(_SHIPPED)


def read_suite(
    path: FilePath | None = None, problem: str | None = None, *, extended: bool = False
) -> tuple[Grade, ...]:
    """The grades of a suite. No instance is made until `Grade.planting` is called.

    Args:
        path: a manifest, or a folder that holds one. Without it, a shipped suite is read.
        problem: which shipped suite: `matching`, the default, or `max-3lin`.
        extended: with the larger grades that a shipped suite has for its images.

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
        document = jsontext.parse(shipped.read_text(encoding="utf-8"))
        document["instances"] += document["larger"] if extended else []
        return _grades(document, Path())
    if problem is not None:
        raise InputError("--problem chooses a shipped suite, and a manifest needs none")
    path = Path(path, MANIFEST) if Path(path).is_dir() else path
    document = read_document(path)
    with blaming(path):
        return _grades(document, Path(path).parent)


def manifest(suite: Sequence[Grade]) -> Document:
    """The document that `read_suite` reads."""
    return header("suite") | {"instances": list(map(source_row, suite))}


def source_row(grade: Grade) -> Document:
    """What a manifest says of the planted instance."""
    fields = {key: it for key, it in vars(grade).items() if key != "image"}
    return fields | {"revenue": text(grade.revenue)}


def write_suite(
    suite: Sequence[Grade],
    folder: FilePath,
    to: str = "json",
    *,
    market: bool = False,
    certificates: bool = False,
    reduction: Reduction | None = None,
    solutions: bool = False,
) -> list[str]:
    """Write a suite's instances and its manifest, and return the files' names.

    Only the manifest and the certificates hold answers, and a CNF, which asks for the optimum.

    Args:
        suite: grades, as from `read_suite`.
        folder: is made if need be. Files of the same names are replaced.
        to: `json`, or a format of `export_instance`.
        market: write the markets of matching instances. An XOR system always goes as its market.
        certificates: write the certificate of each optimum too.
        reduction: write the instances' images under this, whose optima follow from its `optimum`.
            `to` is then an ending that the target is written in, such as `qubo`, `lp` or `wcnf`.
        solutions: write the solution of each image that `lift` makes of the planted one.

    Raises:
        InputError: the format does not suit an instance, or a `lift` misses the optimum. Then
            nothing is written.

    >>> import hardmarket as hm, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hm.write_suite(hm.read_suite()[:1], folder, market=True)
    ['manifest.json', 'grade-1.market.json']
    """
    require_options(reduction is not None, market, certificates, solutions)
    if reduction is None:
        return write_files(_planted_files(suite, to, market, certificates), folder)
    from hardmarket.benchmarking.images import image_files, planted_images

    return write_files(image_files(planted_images(suite, reduction), to, solutions), folder)


def require_options(of_images: bool, market: bool, certificates: bool, solutions: bool) -> None:
    """Refuse what means nothing for a suite of images, or for one of planted instances."""
    if of_images and (market or certificates):
        raise InputError("--market and --certificates are not for images, which have --solutions")
    if solutions and not of_images:
        raise InputError("--solutions is for images; these instances have --certificates")


def write_files(files: Mapping[str, str], folder: FilePath) -> list[str]:
    """Write each content under its name, and return the names."""
    with blaming(folder):
        Path(folder).mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        write_text(content, Path(folder, name))
    return list(files)


def _planted_files(
    suite: Sequence[Grade], to: str, market: bool, certificates: bool
) -> dict[str, str]:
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
    return files


def _sha256(data: object) -> str:
    return hashlib.sha256(json.dumps(data, separators=(",", ":"), default=str).encode()).hexdigest()


def _grades(document: Document, folder: Path) -> tuple[Grade, ...]:
    if (name := format_of(document)) != "suite":
        raise InputError(f"expected a suite's manifest, found format {quoted(name)}")
    grades = []
    for position, row in enumerate(member(document, "instances", list)):
        with within(f"instances[{position}]"):
            of_image = isinstance(row, dict) and "target" in row
            grades.append(_image_grade(row, folder) if of_image else _grade(row))
    distinct((grade.name for grade in grades), "instance")
    return tuple(grades)


def _image_grade(row: Document, folder: Path) -> Grade:
    grade = _grade(member(row, "source", dict) | {"name": member(row, "name", str)})
    target = source_problem(member(row, "target", str)).name
    path, optimum = folder / image_file(grade.name, target), member(row, "optimum", object)
    image = GradeImage(target, path, member(row, "sha256", str), rational(optimum))
    return replace(grade, image=image)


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
