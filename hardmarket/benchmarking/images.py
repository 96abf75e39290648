"""A suite under a reduction: each grade's image, with its optimum and an optimal solution."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from hardmarket.benchmarking.optima import carried_optimum
from hardmarket.benchmarking.suite import (
    MANIFEST,
    Grade,
    image_digest,
    image_file,
    source_row,
    suite_problems,
)
from instances import jsontext
from instances.documents import header
from instances.errors import InputError, InputWarning, quoted, within
from instances.export.mip import written_names
from instances.generators.planted import Planting
from instances.jsontext import Document
from instances.mip import Mip
from instances.numbers import magnitude, text
from instances.qubo import Qubo
from reductions.checks.bound import BoundReduction
from reductions.problems.base.decision import Decision
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Value
from reductions.reduction import Reduction
from reductions.routes import shipped_reduction
from reductions.usercode.calling import UserFault
from reductions.usercode.guarded import own_part


@dataclass(frozen=True)
class PlantedImage:
    """A grade's image. `solution` reaches its `optimum`, and is None if there is no `lift`."""

    grade: Grade
    target: Problem[Any, Any]
    instance: Any
    optimum: Value
    solution: Any

    def document(self) -> Document:
        """The instance as JSON, with nothing that gives its answer away."""
        fields = self.target.to_json(self.instance).items()
        return {key: it for key, it in fields if key not in ("optimum", "provenance")}


def suite_problem(reduction: Reduction) -> str:
    """The suite that a reduction starts from: that of its source, or else the matchings."""
    name = _optimised(BoundReduction.of(reduction).source).name
    return name if name in suite_problems() else "matching"


def planted_images(suite: Sequence[Grade], reduction: Reduction) -> list[PlantedImage]:
    """The images whose optima the reduction gives. A warning names the grades that it leaves out.

    Shipped reductions lead from a grade's problem to the reduction's source, if the two differ.
    """
    images, left_out = [], []
    for grade in suite:
        chain = _from(grade.problem, reduction)
        try:
            with within(grade.name):
                image = _planted_image(grade, chain)
        except UserFault as fault:
            raise InputError(f"{grade.name}: {fault}") from None
        images += [] if image is None else [image]
        left_out += [grade.name] if image is None else []
    if left_out:
        cause = f"{quoted(reduction.name)} claims no exact optimum for {', '.join(left_out)}"
        if not images:
            raise InputError(f"{cause}; it needs an `optimum`, or to be between two decisions")
        warnings.warn(f"{cause}, so the suite is without them", InputWarning, stacklevel=2)
    return images


def image_files(images: Sequence[PlantedImage], to: str, solutions: bool) -> dict[str, str]:
    """The content of each file. The JSON, which `score` reads, is always among them."""
    images = [as_written(it, to) for it in images]
    files = {MANIFEST: jsontext.render(image_manifest(images, to))}
    for image in images:
        name, target = image.grade.name, image.target
        files[image_file(name, target.name)] = jsontext.render(image.document())
        if to != "json":
            with within(name):
                content = target.instance_kind.to_text(image.instance, f".{to}")
            if content is None:
                raise InputError(f"unknown format {quoted(to)}")
            files[f"{name}.{to}"] = content
        if solutions:
            if image.solution is None:
                raise InputError("the reduction has no `lift`, so no solutions can be written")
            heading = header("solution") | {"problem": target.name, "value": text(image.optimum)}
            fields = target.solution_json(image.instance, image.solution)
            files[f"{name}.solution.json"] = jsontext.render(heading | fields)
    return files


def image_manifest(images: Sequence[PlantedImage], to: str = "json") -> Document:
    """The document that `read_suite` reads."""
    rows = [
        {
            "name": (name := it.grade.name),
            "file": image_file(name, it.target.name) if to == "json" else f"{name}.{to}",
            "target": it.target.name,
            "optimum": text(it.optimum),
            "sha256": image_digest(it.document()),
            "source": source_row(it.grade),
        }
        for it in images
    ]
    return header("suite") | {"instances": rows}


def _optimised(problem: Problem[Any, Any]) -> Problem[Any, Any]:
    return problem.inner if isinstance(problem, Decision) else problem


def _from(problem: str, reduction: Reduction) -> BoundReduction:
    bound = BoundReduction.of(reduction)
    for end in (bound.source, bound.target):
        if own_part(end, guarded_too=True) is not None:
            raise InputError(f"a suite is between shipped problems, and {end.name} is not one")
    if _optimised(bound.source).name == problem:
        return bound
    return BoundReduction.of(shipped_reduction(problem, bound.source.name).then(reduction))


def _planted_image(grade: Grade, reduction: BoundReduction) -> PlantedImage | None:
    """A decision asks for the planted optimum, so its answer is yes."""
    planting, asks = grade.planting(), reduction.source.is_decision
    answer = planting.selected if isinstance(planting, Planting) else planting.assignment
    instance = (planting.instance, grade.optimum) if asks else planting.instance
    optimum = carried_optimum(reduction, instance, 1 if asks else grade.optimum)
    if optimum is None:
        return None
    image, solution = reduction.forward(instance), None
    target = reduction.target.oriented(image.instance)
    if reduction.declared.lift is not None:
        solution, report = reduction.lift(instance, image, answer)
        if not report:
            raise InputError(f"`lift` of the planted answer is no {target.noun}: {report}")
        value = target.value(image.instance, solution)
        if magnitude(value - optimum) > target.tolerance(image.instance, optimum):
            lifted = f"`lift` of the planted answer {target.worth(text(value))}"
            raise InputError(f"{lifted}, but `optimum` gives {text(optimum)}")
    return PlantedImage(grade, target, image.instance, optimum, solution)


def as_written(image: PlantedImage, to: str) -> PlantedImage:
    """The image with the names that the format gives its variables, which solvers will print."""
    instance = image.instance
    if isinstance(instance, Qubo) and to == "qubo":
        names = {name: str(at) for at, name in enumerate(instance.variables)}
        terms = (((names[one], names[other]), it) for (one, other), it in instance.items())
        instance = Qubo(terms, instance.offset, instance.spin, instance.rounded)
    elif isinstance(instance, Mip) and to != "json":
        numbered = {it.name: f"x{at}" for at, it in enumerate(instance.variables, 1)}
        names = numbered if to == "opb" else written_names(instance)
        instance = _renamed_program(instance, names)
    else:
        return image
    solution = None if image.solution is None else _renamed(image.solution, names)
    return replace(image, instance=instance, solution=solution)


def _renamed_program(program: Mip, names: Mapping[str, str]) -> Mip:
    return Mip(
        (it._replace(name=names[it.name]) for it in program.variables),
        (row._replace(terms=_renamed(row.terms, names)) for row in program.rows),
        _renamed(program.objective, names),
        program.maximise,
        program.constant,
        program.rounded,
    )


def _renamed(numbers: Mapping[str, Value], names: Mapping[str, str]) -> dict[str, Value]:
    return {names[name]: it for name, it in numbers.items()}
