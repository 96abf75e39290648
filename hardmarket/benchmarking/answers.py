"""A planted instance's answer as a certificate, and the instance with no trace of it."""

from instances.documents import Instance, to_document
from instances.generators.planted import Planting
from instances.generators.provenance import provenance
from instances.jsontext import Document
from reductions.gadget import PAPER_GADGET, good_name


def planted_certificate(planting: Planting, market: bool = False) -> Document:
    """A certificate of the optimum, of the matching instance or else of its market.

    Each hidden part is bounded on its own, so for parts of a fixed size the certificate is made
    and checked in linear time. It carries the instance's provenance.
    """
    from exact.certify import matching_certificate, rmfup_certificate

    instance = planting.instance
    if market:
        outcome = PAPER_GADGET.lift(instance, planting.selected)
        goods = [[good_name(position) for position in part] for part in planting.parts]
        certificate = rmfup_certificate(PAPER_GADGET.market(instance), outcome, goods)
    else:
        certificate = matching_certificate(instance, planting.selected, planting.parts)
    return certificate | {"provenance": instance.provenance}


def blinded(instance: Instance) -> Document:
    """The instance's document without its optimum, and with nothing to make it again from.

    The seed would give away the whole answer, and the family and parameters the optimum.
    """
    document = to_document(instance) | {"provenance": provenance("withheld", None)}
    document.pop("optimum", None)
    return document
