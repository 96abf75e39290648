"""What the studies of markets share."""

from typing import ClassVar, TypeVar

from instances.documents import instance_from, to_document
from instances.kinds.markets import simpler_markets
from reductions.claims.settings import RunSettings
from reductions.claims.study import Form, Study

T = TypeVar("T")


class OnMarkets(Study[T]):
    """A subclass names its `kind` of market."""

    kind: ClassVar[type]

    @classmethod
    def form(cls, settings: RunSettings) -> Form:
        return Form(cls.kind, to_document, instance_from, simpler_markets)
