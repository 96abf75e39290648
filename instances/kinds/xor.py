"""Systems of XOR equations, as a kind of instance."""

from typing import Unpack

from instances.boolean import XorSystem
from instances.files import FilePath, read_xor_system
from instances.kinds.kind import Kind
from instances.readers.request import ReadOptions


class XorSystems(Kind):
    """It brings files. Max-3-Lin makes its own cases, as any problem on constraints does."""

    type = XorSystem

    def read(self, path: FilePath, **options: Unpack[ReadOptions]) -> XorSystem:
        return read_xor_system(path, **options)
