"""The one place where files are opened for reading, and bytes become text."""

from __future__ import annotations

import codecs
import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, NamedTuple

from ..._model.errors import InputError
from .code_pages import guess_code_page, next_guess

FilePath = str | os.PathLike[str]
Source = FilePath | bytes | bytearray | memoryview | Mapping[str, Any] | IO[bytes] | IO[str]

MAX_FILE_BYTES = 2**30

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or a workbook (a workbook's name must end in .xlsx)",
    b"\xd0\xcf\x11\xe0": "an old .xls workbook (save it as .xlsx or .csv)",
    b"\x1f\x8b": "compressed with gzip (unpack it first)",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
}
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)
_INFINITY = re.compile(r'("(?:[^"\\]|\\.)*")|(-?)Infinity')
_SAMPLE = 4096


@dataclass(frozen=True)
class Content:
    """A file that is held in memory. It stands in for a path, but `name` is never opened."""

    name: str
    data: bytes = field(repr=False)

    def __fspath__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return self.name


class Decoded(NamedTuple):
    """A file's text. `guessed` names the code page, where the bytes did not settle it."""

    text: str
    guessed: str | None = None

    @property
    def notes(self) -> tuple[str, ...]:
        """What to tell the user about the guess, if there was one."""
        if self.guessed is None:
            return ()
        note = f"Not UTF-8: read as {self.guessed}"
        if doubt := next_guess(self.text[: 2**20].encode(self.guessed, "replace"), self.guessed):
            word, other, there = doubt
            return (
                f"{note}, which gives {word!r}. If that is {there!r}, give --encoding {other}.",
            )
        return (f"{note}. If names look wrong, give --encoding.",)


def is_in_memory(source: object) -> bool:
    """Whether `source` is bytes or an open file."""
    return isinstance(source, bytes | bytearray | memoryview) or (
        callable(getattr(source, "read", None)) and not isinstance(source, os.PathLike)
    )


def as_file(source: Any, name: str | None = None) -> FilePath:
    """A path as it is. Bytes, the rest of an open file, or a dict as JSON become a `Content`."""
    if isinstance(source, Mapping):
        return Content("data", _as_json(source))
    if not is_in_memory(source):
        as_path(source)
        return source  # type: ignore[no-any-return]
    name = name or getattr(source, "name", None)
    name = name if isinstance(name, str) and name else "data"
    try:
        return Content(name, _drained(source, name) if hasattr(source, "read") else bytes(source))
    except InputError:
        raise
    except (OSError, ValueError) as error:  # closed, open for writing, or in another encoding
        raise InputError(f"{name} cannot be read: {error}") from None


def _as_json(document: Mapping[str, Any]) -> bytes:
    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if hasattr(value, "tolist"):
            return value.tolist()
        raise TypeError(f"{value!r:.80} has no form in JSON")

    try:
        text = json.dumps(document, default=plain)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the dict cannot be read: {error}") from None
    if "Infinity" in text:
        text = _INFINITY.sub(lambda found: found[1] or f'"{found[2]}inf"', text)
    return text.encode()


def _drained(stream: IO[Any], name: object) -> bytes:
    """What is left in an open file. Text gets a byte-order mark, which outranks any `encoding`."""
    data = bytearray()
    while block := stream.read(2**22):
        if isinstance(block, str):
            block = (b"" if data else codecs.BOM_UTF8) + block.encode()
        data += block
        _check_size(len(data), name)
    return bytes(data)


def _check_size(size: int, name: object) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is too large: the limit is {MAX_FILE_BYTES / 2**20:,.0f} MB")


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file, without a byte-order mark and with every line ending in \\n."""
    return read_decoded(path, encoding).text


def read_decoded(path: FilePath, encoding: str | None = None) -> Decoded:
    """Like `read_text`, with the code page if it had to be guessed."""
    data = read_bytes(path)
    try:
        return decode(data, encoding)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def without_fence(text: str) -> str:
    """Text that was pasted from a page, less the ``` around it. Lines keep their numbers."""
    return _FENCE.sub("", text) if text.lstrip().startswith("```") else text


def as_path(path: object) -> Path:
    """`path` as a Path, if it can name a file."""
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"expected the path of a file, not {path!r:.80}")
    return Path(name)


def read_bytes(path: FilePath) -> bytes:
    """The content of a file or a pipe, up to the size limit."""
    if isinstance(path, Content):
        _check_size(len(path.data), path)
        return path.data
    file = as_path(path)
    try:
        if file.is_dir():
            raise InputError(f"{path} is a folder, not a file")
        _check_size(file.stat().st_size, path)
        with file.open("rb") as stream:
            return _drained(stream, path)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}") from None


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Text from bytes. A byte-order mark counts first, then `encoding`, then the content."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"this is not a text file: it is {kind}")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _wide_encoding(data[:_SAMPLE])
    guessed = None
    if known:
        text = _decode_as(data, known)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            _refuse_binary(data[:_SAMPLE].decode("latin-1"))
            guessed = guess_code_page(data)
            text = _decode_as(data, guessed)
    _refuse_binary(text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text.lstrip("\ufeff").rstrip("\x1a"), guessed)


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(f"line {line} is not {encoding} text ({error.reason})") from None
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"encoding {encoding!r} is not known: try utf-8, cp1252, gb18030 or big5"
        ) from None


def _wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, told by where the zero bytes of ASCII letters fall."""
    quarter = len(sample) // 4
    if not quarter or b"\0" not in sample:
        return None
    zeros = [sample[offset : 4 * quarter : 4].count(0) / quarter for offset in range(4)]
    if min(zeros[2:]) > 0.9 > zeros[0]:
        return "utf-32-le"
    if min(zeros[:2]) > 0.9 > zeros[3]:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > 0.4 + 3 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(text: str) -> None:
    if "\0" in text or len(_CONTROLS.findall(text[:_SAMPLE])) > 2:
        raise InputError("this is not a text file: it holds binary data")
