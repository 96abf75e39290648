"""What the studies of markets share."""

from typing import ClassVar, TypeVar

from hardmarket.kinds.markets import simpler_markets
from hardmarket.verification.settings import RunSettings
from hardmarket.verification.study import Form, Study
from instances.documents import instance_from, to_document

T = TypeVar("T")


class OnMarkets(Study[T]):
    """A subclass names its `kind` of market."""

    kind: ClassVar[type]

    @classmethod
    def form(cls, settings: RunSettings) -> Form:
        return Form(cls.kind, to_document, instance_from, simpler_markets)
