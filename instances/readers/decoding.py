"""Bytes to text. What a file marks is obeyed; a guess at a code page is always reported.

UTF-8, UTF-16 and UTF-32 are recognised. Anything else is read as Windows-1252 if it looks Western,
or as charset-normalizer guesses; a note shows the guess, which `--encoding` overrules.
"""

import codecs
import re

from instances.errors import InputError, quoted
from instances.readers.request import Request

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected workbook; save it as xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"%PDF-": "a PDF file, which holds no table that can be read",
    b"\x93NUMPY": "a numpy file; load it in Python and call market_from_arrays",
}
_CODE_PAGES = [
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp932", "cp949", "cp950", "gb18030", "koi8_r", "mac_roman", "cp850"),
]
_SAMPLE = 1 << 16
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")
# In Western text, accents come one or two at a time, in words that also have plain letters.
_NOT_WESTERN = re.compile(
    rb"[\x81\x83\x86-\x89\x8d\x8f\x90\x98\x9d]"  # unassigned, or signs that no name has
    rb"|[\xc0-\xff]{4}"
    rb"|(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2,3}(?![A-Za-z\xc0-\xff])"
    rb"|[\x82-\x8e\xa1\xa2\xa4-\xbf][\x81-\x9f\xa1-\xff]"  # a sign as the first of two bytes
    rb"|[A-Za-z][\xb3\xb9\xbf][a-z]"  # Polish letters
)


def decode(content: bytes, request: Request) -> str:
    """The text of a file, without its byte-order mark."""
    for magic, kind in _FOREIGN.items():
        if content.startswith(magic):
            raise InputError(f"the file is {kind}")
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if stated := marked or request.encoding or _unmarked_utf16(content):
        return _decode_as(content, stated)
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        return _decode_legacy(content, error.start, request)


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start}: not valid {encoding} text") from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding: {quoted(encoding)} is not a text encoding") from None


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 4 <= len(start) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_legacy(content: bytes, first_bad: int, request: Request) -> str:
    start = max(content.rfind(b"\n", 0, first_bad), content.rfind(b"\r", 0, first_bad)) + 1
    line = len((content[:start] + b".").splitlines())
    refusal = f"line {line}: not UTF-8 text; name the code page with --encoding, such as cp1252"
    if 25 * len(_CONTROL.findall(content, 0, _SAMPLE)) > min(len(content), _SAMPLE):
        raise InputError("the file is neither text nor an xlsx workbook")
    if _partly_utf8(content):  # one name could then be read as two
        raise InputError(f"{refusal}, or mend this line if the rest is UTF-8")
    lines = content[start : max(start, first_bad) + _SAMPLE].splitlines()
    sample = b"\n".join(it for it in lines[: -1 if len(lines) > 99 else None] if not it.isascii())
    if not _NOT_WESTERN.search(sample):
        encoding = "cp1252"
    elif content.lstrip().startswith(b"{") or (encoding := _guess(sample)) == "":
        raise InputError(refusal)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        raise InputError(refusal) from None
    shown = quoted(lines[0].decode(encoding, "replace"), 40)
    request.notes.append(
        f"not UTF-8, so read as {encoding}: line {line} is {shown}; --encoding names another"
    )
    return text


def _partly_utf8(content: bytes) -> bool:
    """Whether a good share of the words outside ASCII are UTF-8, as few are by chance."""
    words = set(re.findall(rb"[\x80-\xff]+", content[: 256 * _SAMPLE]))
    valid = sum("\ufffd" not in word.decode(errors="replace") for word in words)
    return 4 * valid >= len(words)


def _guess(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return "" if best is None else best.encoding
