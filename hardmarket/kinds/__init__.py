"""Kinds of instance. A kind has the cases, the files and the shrinking that its problems share."""

from hardmarket.kinds.formulas import Formulas
from hardmarket.kinds.graphs import Graphs
from hardmarket.kinds.items import ItemLists
from hardmarket.kinds.kind import Kind
from hardmarket.kinds.markets import Markets
from hardmarket.kinds.mips import Mips
from hardmarket.kinds.plain import PlainData
from hardmarket.kinds.qubos import Qubos
from hardmarket.kinds.sets import SetSystems

__all__ = ["Formulas", "ItemLists", "Kind", "PlainData", "kind_of"]


def kind_of(instances: type, *, weighted: bool = False) -> Kind:
    """The kind whose instances have this type. Any other type is plain data."""
    known = (Graphs(weighted), Formulas(weighted), ItemLists(), SetSystems(), Mips(), Qubos())
    return next((it for it in (*known, Markets()) if it.type is instances), PlainData(instances))
