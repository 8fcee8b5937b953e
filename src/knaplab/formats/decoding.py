"""From a file's bytes to its text, however it was saved."""

import bz2
import codecs
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path, PurePath
from typing import Any

from knaplab.model.errors import InputError
from knaplab.model.messages import Message, give

MAX_BYTES = 2**31
MAX_UNPACKED_BYTES = 2**30  # a file of a few kilobytes can ask for any amount
ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_COMPRESSIONS: dict[str, tuple[bytes, Callable[[], Any]]] = {
    "gzip": (rb"\x1f\x8b", lambda: zlib.decompressobj(wbits=31)),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.BZ2Decompressor),
    "xz": (rb"\xfd7zXZ\x00", lambda: lzma.LZMADecompressor(memlimit=MAX_BYTES)),
}
_CHUNK = 2**14
_OTHER_ENCODING = give("encoding", "NAME", "if it is in another")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_bytes(path: Path) -> bytes:
    """What the file holds, unpacked if it is compressed."""
    try:
        check_bytes(path.stat().st_size, str(path))
        data = path.read_bytes()
    except (FileNotFoundError, ValueError):  # the latter for a name that no file can have
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    return unpacked(data, str(path))


def unpacked(data: bytes, source: str) -> bytes:
    for kind, (mark, decompressor) in _COMPRESSIONS.items():
        if re.match(mark, data):
            try:
                data = _decompressed(data, decompressor, source)
            except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"{source}: a damaged {kind} file ({error})") from None
            break
    if data[257:263] in (b"ustar\0", b"ustar ") and data[99] == 0:
        raise InputError(f"{source}: this is a tar archive; unpack it, and give one of its files")
    return data


def _decompressed(data: bytes, decompressor: Callable[[], Any], source: str) -> bytes:
    """All of its streams: `bz2.open` and `lzma.open` end in silence before a damaged one."""
    parts, room, at, stream = [], MAX_UNPACKED_BYTES + 1, 0, decompressor()
    while chunk := data[at : at + _CHUNK]:
        stream = decompressor() if stream.eof else stream
        parts.append(stream.decompress(chunk, room))
        if not (room := room - len(parts[-1])):
            raise InputError(
                f"{source}: it unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes"
            )
        at += len(chunk) - len(stream.unused_data)
    if not stream.eof:
        raise EOFError("it is cut short")
    return b"".join(parts)


def stem_of(source: str) -> str:
    """A file's name without its suffix, nor that of its compression."""
    return PurePath(plain_name(source)).stem


def plain_name(source: str) -> str:
    return re.sub(r"(?i)(?<=.)\.(gz|bz2|xz)$", "", PurePath(source).name)


def check_bytes(size: int, source: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{source}: {size:,} bytes are over the limit of {MAX_BYTES:,}")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, _COMPOUND))


def decode(data: bytes, source: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note if its encoding had to be assumed."""
    notes: list[str] = []
    if encoding := encoding or _evident_encoding(data):
        text = _decode_as(data, encoding, source)
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            # Digits and separators are the same in every code page, so only names are at stake.
            text = _STRAY_BYTES.sub(_as_windows, data.decode(errors="surrogateescape"))
            notes.append(Message("Encoding: not UTF-8, so read as Windows-1252", _OTHER_ENCODING))
    opening = text[:4096]
    if 4 * len(_CONTROL.findall(opening)) > len(opening) or opening.startswith("%PDF"):
        raise InputError(f"{source}: neither text nor a workbook; save it as CSV or XLSX")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n"), notes


def _as_windows(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for low, high, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if 2 * high.count(0) > len(high) > 10 * low.count(0):
            return encoding
    return None


def _decode_as(data: bytes, encoding: str, source: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()  # some codecs let half a character through
    except UnicodeDecodeError as error:
        raise InputError(
            f"{source}: byte {error.start:,} is not valid {encoding}", _OTHER_ENCODING
        ) from None
    except UnicodeError:
        raise InputError(f"{source}: not valid {encoding}", _OTHER_ENCODING) from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; try cp1252", option="encoding") from None
    return text
