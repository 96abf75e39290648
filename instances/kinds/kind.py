"""What a kind of instance is, and what the kinds share."""

import os
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, Unpack

from instances import jsontext
from instances.documents import to_document
from instances.errors import InputError, within
from instances.files import FilePath, read_with
from instances.jsontext import Document
from instances.kinds.composers import Composer
from instances.kinds.floats import Floats
from instances.kinds.recognition import refusal
from instances.numbers import Exact, magnitude
from instances.readers.detect import is_json
from instances.readers.request import LOST_DIGITS, ReadOptions, Request
from instances.readers.signatures import refuse_known

T = TypeVar("T")
Stages = Mapping[str, Sequence[Any]]
"""Instances in named groups, each from small to large."""

STAGES = ("smallest", "numbers", "extremal", "random", "huge", "large", "unusual")
"""The groups that a kind may have."""

AWKWARD = (4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 101, 255, 256, 257, 1023, 1024, 1025)
"""At and beside powers of two, where counts of bits go wrong; and one past a round constant."""
HUGE = (10**4 + 7, 10**6 + 3, 10**9 + 7, 10**12 + 39)

_ENDING = re.compile(r"\.[a-z][a-z0-9]{0,6}")
"""What names a format. The ends of `run.2` and of mktemp's `tmp.k3Jx9QzA1b` name none."""


@dataclass(frozen=True)
class Image:
    """What `forward` returned, as an instance.

    `names` has the user's name for each of ours. `overflow` says so if a float in it is too large
    for a solver to add exactly.
    """

    instance: Any
    names: Mapping[str, Hashable] | None = None
    overflow: str | None = None

    def theirs(self, solution: Any) -> Any:
        """A solution of the instance, in the user's names."""
        return solution if self.names is None else _renamed(solution, self.names)

    def ours(self, solution: Any) -> Any:
        """The reverse. What has no name of ours stays as it is, for the checker to refuse."""
        if self.names is None:
            return solution
        return _renamed(solution, {theirs: ours for ours, theirs in self.names.items()})


class Kind:
    """Instances of one `type`. `noun` is what one is called, and `unit` what its `size` counts.

    A target of more than `most` units is not solved. `suffixes` are the endings of the formats
    that it is written in, beside JSON.
    """

    type: type[Any]
    noun, unit = "instance", "variables"
    most: int | None = None
    suffixes: tuple[str, ...] = ()

    def stages(self, seed: int, thorough: bool) -> Stages:
        """The cases, in some of the `STAGES`."""
        return {}

    def composer(self) -> Composer | None:
        """What a search draws from. With None, it takes the `stages` of other seeds."""
        return None

    def smaller(self, instance: Any) -> Iterable[Any]:
        """Strictly simpler instances."""
        return []

    def size(self, instance: Any) -> int:
        """How many units it has."""
        return len(self.parts(instance))

    def bulk(self, instance: Any) -> int:
        """About how many things it lists, which is what handling it costs."""
        return self.size(instance)

    def parts(self, instance: Any) -> Sequence[Any]:
        """The things that a solution chooses among, such as a graph's vertices."""
        return instance.variables  # type: ignore[no-any-return]

    def shape(self, instance: Any) -> object:
        """What stays the same when the instance gets other names and another order, if known."""
        return None

    def to_json(self, instance: Any) -> Document:
        """The instance as JSON."""
        return to_document(instance)

    def from_json(self, document: Document) -> Any:
        """The instance that the document describes."""
        return self.fitted(self.type.from_document(document))

    def to_text(self, instance: Any, suffix: str, comments: Iterable[str] = ()) -> str | None:
        """The content of a file whose name ends so, with these comments; None if that is JSON.

        An ending that we cannot write is refused, and so is a number that the format cannot hold.
        """
        if suffix in self.suffixes:
            return self._written(instance, suffix, comments)
        if suffix != ".json" and _ENDING.fullmatch(suffix):
            formats = " or ".join(["JSON", *self.suffixes])
            raise InputError(f"this {self.noun} is written as {formats}, not as {suffix}")
        return None

    def _written(self, instance: Any, suffix: str, comments: Iterable[str]) -> str:
        """The text for one of the `suffixes`."""
        raise NotImplementedError

    def from_text(self, text: str, request: Request) -> Any:
        """The instance in a file's text."""
        if request.format == "json" or (request.format is None and is_json(text)):
            request.refuse_options(f"a {self.noun} in JSON")
            return self.from_json(jsontext.parse(text))
        request.refuse_options(f"a {self.noun}")
        return self._parsed(text, request)

    def _parsed(self, text: str, request: Request) -> Any:
        """The instance in a text that is not JSON."""
        if request.format:
            raise InputError(f"--format: this problem's files are JSON, not {request.format}")
        refuse_known(text)
        raise InputError("this problem's files are JSON objects, and this is none")

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> Any:
        """The instance in a file."""
        return read_with(path, self.from_text, **options)

    def read_all(self, path: FilePath, **options: Unpack[ReadOptions]) -> Mapping[str, Any] | None:
        """Every instance in a file, by name; None if a file holds one."""
        return None

    def fitted(self, instance: T) -> T:
        """The instance, unless it lacks what the problem needs, or has what that would ignore."""
        return instance

    def image(self, returned: Any) -> Image:
        """What `forward` returned, as an instance. An error's text completes "it returned ..."."""
        if isinstance(returned, os.PathLike) and not isinstance(returned, self.type):
            return self._image_in(returned)
        image = self._image(returned, exact := Floats())
        return replace(image, overflow=exact.overflow) if exact.overflow else image

    def _image_in(self, path: FilePath) -> Image:
        """The instance in a file that `forward` wrote. It keeps the file's names."""
        told: list[str] = []
        with within("a file that cannot be used"):
            instance = self.read(path, report=told.append)
        doubts = (line.removeprefix(f"note: {os.fspath(path)}: ") for line in told)
        return Image(instance, overflow=next((it for it in doubts if LOST_DIGITS in it), None))

    def _image(self, returned: Any, exact: Floats) -> Image:
        """Convert any form that this kind accepts, reading its numbers with `exact`."""
        if not isinstance(returned, self.type) or returned is None:
            wanted = "an instance" if self.type is object else f"a {self.type.__name__}"
            raise refusal(returned, wanted)
        return Image(returned)

    def with_integers(self, instance: T) -> T:
        """The instance with its whole numbers as `int`."""
        return instance


def thinned(items: Sequence[T]) -> Iterator[list[T]]:
    """The items less one half, then less one quarter, and so on down to less one item."""
    width = len(items) // 2
    while width:
        for start in range(0, len(items), width):
            yield [*items[:start], *items[start + width :]]
        width //= 2


def fewer(items: Sequence[T]) -> Iterator[list[T]]:
    """The empty list, and then the lists that `thinned` gives."""
    if items:
        yield []
    yield from thinned(items)


def nearer(number: Exact, least: int = 1) -> Iterator[Exact]:
    """Whole numbers nearer to 0, down to `least` in size, in the order of a bisection."""
    sign, size = (-1 if number < 0 else 1), magnitude(number)
    if size != int(size):
        yield sign * max(least, int(size))
        return
    step = int(size) - least
    while step > 0:
        yield sign * (int(size) - step)
        step //= 2


def changed(items: Sequence[T], position: int, item: T) -> list[T]:
    """The items, with this one at the position."""
    return [*items[:position], item, *items[position + 1 :]]


def _renamed(solution: Any, names: Mapping[Any, Any]) -> Any:
    def name(old: Any) -> Any:
        return names.get(old, old) if isinstance(old, Hashable) else old

    if isinstance(solution, Mapping):
        return {name(key): it for key, it in solution.items()}
    if isinstance(solution, set | frozenset):
        return set(map(name, solution))
    return list(map(name, solution)) if isinstance(solution, list | tuple) else solution
