"""How commands read instances: the one place for options that say how to read a file."""

from dataclasses import dataclass
from typing import TypeVar

from hardmarket.cli.apps import OptionGroup
from instances.documents import Instance
from instances.files import blaming, expect, read_instance

T = TypeVar("T")


@dataclass(frozen=True)
class Reading(OptionGroup):
    """The reading options of a command."""

    def instance(self, path: str) -> Instance:
        """The one instance in a file."""
        return read_instance(path)

    def instance_of(self, path: str, kind: type[T]) -> T:
        """The one instance in a file, which must be of this kind."""
        instance = self.instance(path)
        with blaming(path):
            return expect(instance, kind)

    def instances(self, path: str) -> dict[str, Instance]:
        """Every instance in a file, by a name for messages."""
        return {path: self.instance(path)}
