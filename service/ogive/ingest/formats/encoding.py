"""Bytes in any text encoding to UTF-8 that is safe to store."""

import codecs
import re

from ogive.errors import InvalidInput
from ogive.ingest.formats.archives import unsupported
from ogive.ingest.reading import Attempt
from ogive.wording.message import quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_CHARACTER_SETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined")
_SAMPLE = 2**16
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_WESTERN_PAGES = ("cp1252", "cp850", "mac-roman")
# Signs of Western text: an accented letter in the case of its word, or a symbol outside a word.
_WESTERN = re.compile(
    r"(?<![^\x00-\x7f]{2})(?:[áéíóúñüçãõâêôàèìòùäöëïîûßåøæ](?![A-Z]{2})"
    r"|(?<![a-z])[ÁÉÍÓÚÑÜÇÃÕÂÊÔÀÈÄÖÎÅØ])"
    r"|(?<![A-Za-z])[¿¡«“\u2018€£µ±©§]|[»”°ºª²³®…](?![A-Za-z])"
    r"|(?<![A-Za-z])[\xa0\u2013—·]|\u2019(?=[sA-Z ])"
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}


def to_utf8(data: bytes, attempt: Attempt) -> bytes:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _named(attempt.options.encoding) or _unmarked_wide(data)
    if encoding is None and not data.isascii():
        encoding, data = _detect(data, attempt)
    elif encoding is not None:
        data = _recode(data, encoding)
    attempt.report.encoding = encoding or "utf-8"
    # Old exporters end a file with NUL padding or Ctrl-Z.
    data = data.rstrip(b"\x00\x1a")
    if (at := data.find(b"\x00")) >= 0:
        row = data.count(b"\n", 0, at) + 1
        raise InvalidInput("bad_encoding.nul", row=row, option="encoding")
    return data.removeprefix(codecs.BOM_UTF8)


def _named(encoding: str | None) -> str | None:
    if not encoding:
        return None
    try:
        name = codecs.lookup(encoding).name
        if name not in _NOT_CHARACTER_SETS and "a".encode(name):
            return name
    except (LookupError, ValueError):
        pass
    raise InvalidInput("bad_option.encoding", text=quote(encoding), option="encoding")


def _unmarked_wide(data: bytes) -> str | None:
    """UTF-16 shows in mostly ASCII text as a NUL in every other byte."""
    even, odd = data[:400:2], data[1:400:2]
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) <= len(others) / 10:
            return name
    return None


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InvalidInput(
            "bad_encoding.invalid", encoding=encoding, row=row, option="encoding"
        ) from error


def _detect(data: bytes, attempt: Attempt) -> tuple[str, bytes]:
    try:
        data.decode()
    except UnicodeDecodeError:
        sample = _lines_beyond_ascii(data)
    else:
        return "utf-8", data
    if len(_CONTROL.findall(sample)) > len(sample) / 50:
        raise unsupported("file_is.binary")
    valid = len(sample.decode(errors="ignore").encode()) - len(_HIGH_BYTE.sub(b"", sample))
    if valid >= 2 / 3 * len(_HIGH_BYTE.findall(sample)):
        attempt.warn("encoding_guessed.stray_bytes")
        return "utf-8", data.decode(errors="surrogateescape").translate(_STRAY_BYTES).encode()
    encoding = max(_WESTERN_PAGES, key=lambda page: _western_share(sample, page))
    share, _ = _western_share(sample, encoding)
    if share < 0.9:
        encoding = _other_script(sample) or encoding
    if share < 0.9 or encoding != "cp1252":
        attempt.warn("encoding_guessed.whole", encoding=encoding)
    if encoding == "cp1252" and not re.search(rb"[\x80-\x9f]", data):
        encoding = "iso-8859-1"
    return encoding, _recode(data, encoding)


def _lines_beyond_ascii(data: bytes) -> bytes:
    pieces, end, size = [], 0, 0
    while size < _SAMPLE and (found := _HIGH_BYTE.search(data, end)):
        start = max(end, found.start() - 40)
        end = data.find(b"\n", found.start(), found.start() + 2000) + 1 or found.start() + 2000
        pieces.append(data[start:end])
        size += end - start
    return b"".join(pieces)


def _western_share(sample: bytes, page: str) -> tuple[float, int]:
    """How much of it reads as Western text; to break ties, how many letters are the commonest."""
    fitting = _WESTERN.findall(sample.decode(page, "replace"))
    commonest = sum(letter.lower() in "áéíóúñ" for letter in fitting)
    return len(fitting) / len(_HIGH_BYTE.findall(sample)), commonest


def _other_script(sample: bytes) -> str | None:
    # Imported here because few files need it.
    from charset_normalizer import from_bytes

    pages = [f"cp{page}" for page in (*range(1250, 1259), 866, 874, 932, 949)]
    others = ["koi8_r", "gb18030", "big5", "euc_jp"]
    best = from_bytes(sample, cp_isolation=pages + others, preemptive_behaviour=False).best()
    return best.encoding if best else None
