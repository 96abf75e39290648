"""Kinds of instance. A kind has the cases, the files and the shrinking that its problems share."""

from functools import cache

from instances.kinds.formulas import Formulas
from instances.kinds.graphs import Graphs
from instances.kinds.items import ItemLists
from instances.kinds.kind import Kind
from instances.kinds.markets import Markets
from instances.kinds.matchings import Matchings
from instances.kinds.mips import Mips
from instances.kinds.plain import PlainData
from instances.kinds.qubos import Qubos
from instances.kinds.records import Records, is_record
from instances.kinds.sets import SetSystems
from instances.kinds.smts import Smts
from instances.kinds.xor import XorSystems

__all__ = ["Formulas", "ItemLists", "Kind", "PlainData", "kind_of"]


def kind_of(instances: type, *, weighted: bool, takes_weights: bool) -> Kind:
    """The kind whose instances have this type. Any other is a record, or plain data.

    `weighted` says whether the cases have weights, and `takes_weights` whether any instance may.
    """
    weighable = Graphs(takes_weights, weighted), Formulas(takes_weights, weighted)
    known = (
        *weighable,
        ItemLists(),
        SetSystems(),
        Mips(),
        Qubos(),
        Smts(),
        Markets(),
        Matchings(),
        XorSystems(),
    )
    for kind in known:
        if kind.type is instances:
            return kind
    return Records(instances, _shipped) if is_record(instances) else PlainData(instances)


@cache
def _shipped(instances: type) -> Kind | None:
    kind = kind_of(instances, weighted=False, takes_weights=True)
    return None if isinstance(kind, PlainData) else kind
