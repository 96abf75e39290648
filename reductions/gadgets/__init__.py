"""The gadget files that come with hardmarket, and the reading of any other."""

import os
from importlib import resources

from instances import jsontext
from instances.errors import InputError
from instances.files import FilePath, blaming, read_document
from instances.gadget import CoverGadget

SHIPPED = ("paper", "vertex-cover", "max-cut", "max-3lin")


def shipped_gadget(name: str) -> CoverGadget:
    """One of `SHIPPED`."""
    content = resources.files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8")
    return CoverGadget.from_document(jsontext.parse(content))


def read_gadget(path: FilePath) -> CoverGadget:
    """The gadget in a JSON file, or a shipped one: paper, vertex-cover, max-cut or max-3lin.

    A file that is not in the format is an InputError. A gadget is data, and runs no code.

    >>> import hardmarket as hm
    >>> print(hm.read_gadget("paper").offset)
    4/9
    """
    name = os.fspath(path)
    if name in SHIPPED:
        if os.path.isfile(name):
            raise InputError(
                f"{name} is both a shipped gadget and a file; for the file say ./{name}"
            )
        return shipped_gadget(name)
    if name != "-" and not os.path.exists(name):
        raise InputError(f"{name}: no such file, nor a shipped gadget: {', '.join(SHIPPED)}")
    document = read_document(path)
    with blaming(path):
        return CoverGadget.from_document(document)
