"""Files packed by gzip, bzip2 or xz, which are told by their first bytes."""

import io
import re

from instances import limits
from instances.errors import InputError

_MAGIC = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P))|(?P<xz>\xfd7zXZ\0)")


def unpacked(content: bytes) -> bytes:
    """The content, unpacked if it is packed. Unpacking stops at the limit on a file's size."""
    if not (magic := _MAGIC.match(content)):
        return content
    import bz2
    import gzip
    import lzma
    import zlib

    packer = str(magic.lastgroup)
    module = {"gzip": gzip, "bzip2": bz2, "xz": lzma}[packer]
    whole = io.BytesIO()
    try:
        with module.open(io.BytesIO(content)) as stream:
            while chunk := stream.read(1 << 20):
                whole.write(chunk)
                limits.enforce(whole.tell(), limits.MAX_FILE_BYTES, "bytes in a file once unpacked")
    except EOFError:
        raise InputError(f"the {packer} file is cut short") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the {packer} file is damaged: {error}") from None
    content = whole.getvalue()
    if _MAGIC.match(content):
        raise InputError("the file is compressed twice; unpack it once")
    if content[257:263] in (b"ustar\0", b"ustar "):
        raise InputError("the file is a tar archive; take the instance out of it")
    return content
