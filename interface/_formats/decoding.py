"""From bytes to text: the one place that knows about compression, encodings and line ends."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterable
from typing import BinaryIO

from cpdagkit._formats.foreign import foreign_bytes
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import LimitError, SettingError
from cpdagkit.spec.limits import MAX_BYTES, MAX_EDGES, require_within
from cpdagkit.support.options import option

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"""\s*+<\?xml[^>]{0,100}encoding=["']([\w.-]+)""")
# Western text has a few accented letters among plain ones. Other scripts make runs of high bytes, other
# code pages use bytes that are rare signs in this one, and damaged UTF-8 still has some valid pairs.
_NOT_WESTERN = re.compile(
    rb"[\x81-\x83\x86-\x90\x98-\x9b\x9d-\x9f\xa1-\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbf]"
    rb"|[\xc0-\xff]{3}|[\xc2-\xdf][\x80-\xbf]|(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2}(?![A-Za-z])"
)
_LONGEST_END = 2**20
_FENCE = re.compile(r"\s*+```[\w-]*\n")
_LETTER = r"\w\u0300-\u036f\u3099\u309a"
_ACCENTED = re.compile(f"(?<![{_LETTER}])([A-Za-z0-9_]*+[{_LETTER}]++)")


def unpack(stream: BinaryIO, source: Source) -> bytes:
    """The whole stream, out of its gzip wrapping if it has one."""
    data = _read_within_limit(stream, source)
    if data.startswith(b"\x1f\x8b"):
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as inner:
                return _read_within_limit(inner, source)
        except (OSError, EOFError, zlib.error):
            raise source.error(None, "the gzip data is damaged or cut short: copy the file again") from None
    return data


def _read_within_limit(stream: BinaryIO | gzip.GzipFile, source: Source) -> bytes:
    held = io.BytesIO()
    while chunk := stream.read(2**20):
        held.write(chunk)
        require_size(held.tell(), source)
    return held.getvalue()


def require_size(size: int, source: Source) -> None:
    if size > MAX_BYTES:
        message = f"the input is too large: the limit is {MAX_BYTES >> 20} MB, after decompression"
        raise source.error(None, message, kind=LimitError)


def decode(data: bytes, source: Source, encoding: str | None) -> str:
    if what := foreign_bytes(data):
        raise source.error(None, what)
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        return _decode_as(data, known, source)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        offset = error.start
    if b"\0" in data:
        raise source.error(None, "this is a binary file, not a graph: export the graph as text")
    if (declared := _DECLARED.match(data)) and not declared[1].lower().startswith(b"utf"):
        return _decode_as(data, declared[1].decode(), source)
    line, word = data.count(b"\n", 0, offset) + 1, _word_at(data, offset)
    if _NOT_WESTERN.search(data):
        raise source.error(line, f"{word} is not UTF-8, and the code page cannot be told: {_remedy()}")
    source.guess(
        line, f"not UTF-8, so {word} is read as Windows-1252", "another code page may be meant", _remedy()
    )
    return data.decode("cp1252")


def tidy(text: str, source: Source) -> str:
    """The text with plain line ends, and without the marks that editors and Markdown put at either end."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise source.error(line, "a zero byte, so this is binary or damaged: export the graph as text")
    if fenced := _FENCE.match(text):
        text = "\n" * fenced[0].count("\n") + text[fenced.end() :].rstrip().removesuffix("```")
    content = text.rstrip()
    if not content:
        raise source.error(None, "the input is empty: give a graph, such as a -> b")
    # Space at the end says only that the last name is whole, and whether its line is.
    end = text[len(content) :]
    return unify_accents(content + (end[0] + end[-1] if len(end) > _LONGEST_END else end))


def unify_accents(text: str) -> str:
    """A word that occurs both with composed accents and with separate ones, as on macOS, is one word."""
    if text.isascii() or unicodedata.is_normalized("NFC", text):
        return text
    parts = _ACCENTED.split(text, MAX_EDGES + 1)
    words = parts[1::2]
    require_within(
        "words beyond ASCII in a text with accents apart from their letters", len(words), MAX_EDGES
    )
    distinct = set(words)
    composed = {word: twin for word in distinct if (twin := unicodedata.normalize("NFC", word)) in distinct}
    parts[1::2] = map(composed.get, words, words)
    return "".join(parts)


def respellings(names: Iterable[str]) -> dict[str, str]:
    """What `unify_accents` makes of those that it would change, if they were all in one text."""
    listed = "\0".join(names)
    pairs = zip(listed.split("\0"), unify_accents(listed).split("\0"), strict=True)
    return {name: unified for name, unified in pairs if name != unified}


def _remedy() -> str:
    return f"save it as UTF-8, or name its encoding, as in {option('encoding', 'cp1250')}"


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and 8 * max(even, odd) > min(len(data), 2000):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str, source: Source) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if error.end == len(data) and "invalid" not in error.reason:
            raise source.error(
                line, f"the input is cut short inside a character of {encoding}: copy it again"
            ) from None
        raise source.error(line, f"not valid {encoding}: {_remedy()}") from None
    except (LookupError, ValueError, TypeError):
        message = f"unknown encoding {excerpt(encoding)}: use a name such as utf-8, cp1252 or shift_jis"
        raise source.error(None, message, kind=SettingError) from None


def _word_at(data: bytes, offset: int) -> str:
    before = re.split(rb"[^A-Za-z]", data[max(0, offset - 20) : offset])[-1]
    after = re.split(rb"[^A-Za-z\x80-\xff]", data[offset : offset + 20])[0]
    return excerpt((before + after).decode("cp1252", "replace"))
