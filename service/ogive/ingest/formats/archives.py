"""Detects a file's format from its first bytes, and unpacks it within the limit."""

import gzip
import io
import re
import zipfile
import zlib

from ogive.errors import InvalidInput, TooLarge
from ogive.ingest.reading import Attempt
from ogive.ingest.words import fold
from ogive.wording import Message
from ogive.wording.message import listing, quote

_MOST_MEMBERS = 10_000
_CHUNK = 2**20
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_TABLE = re.compile(r"\.(?:csv|tsv|tab|txt|dat|jsonl?|ndjson|xlsx?|xlsm|ods|parquet)$")
_ABOUT = re.compile(
    r"read_?me|licen[sc]e|meta_?dat|leeme|dictionary|diccionario|codebook|\bnot[ae]s\b"
)
_OTHER_FORMATS = {
    b"%PDF-": "file_is.pdf",
    b"\x89PNG": "file_is.image",
    b"\xff\xd8\xff": "file_is.image",
    b"SQLite format 3": "file_is.database",
    b"Rar!\x1a": "file_is.rar",
    b"7z\xbc\xaf": "file_is.7z",
    b"\xfd7zXZ": "file_is.xz",
}


def unsupported(key: str, **fields: object) -> InvalidInput:
    """`key` names the message that says what the file is."""
    return InvalidInput("unsupported_format.file", what=Message(key, **fields))


def unpack(data: bytes, attempt: Attempt) -> bytes:
    """The file itself, out of gzip or zip. Reports the format if it is a workbook or Parquet."""
    try:
        if data.startswith(b"\x1f\x8b"):
            attempt.report.compression = "gzip"
            data = _drain(gzip.GzipFile(fileobj=io.BytesIO(data)), attempt)
        if data.startswith(b"PK\x03\x04"):
            data = _open_zip(data, attempt)
    except _DAMAGE as error:
        raise InvalidInput("damaged_file.archive") from error
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        attempt.report.format = "xls"
    if data.startswith(b"PAR1\x15"):
        attempt.report.format = "parquet"
    for signature, key in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise unsupported(key)
    return data


def _open_zip(data: bytes, attempt: Attempt) -> bytes:
    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        raise TooLarge("unpacked_too_large.members", limit=_MOST_MEMBERS)
    archive = zipfile.ZipFile(io.BytesIO(data))
    attempt.limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
    names = archive.namelist()
    if any(name.lower().startswith(("xl/", "xl\\")) for name in names):
        attempt.report.format = "xlsx"
        return data
    if "content.xml" in names:
        attempt.report.format = "ods"
        return data
    files = [name for name in names if not name.endswith("/") and "__MACOSX" not in name]
    if not files:
        raise unsupported("file_is.empty_archive")
    if attempt.report.compression:
        raise unsupported("file_is.archive", names=listing(files))
    chosen = attempt.report.member = _choose(files, attempt.options.member)
    # Other methods unpack a whole block at once, whatever its size.
    if archive.getinfo(chosen).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise unsupported("file_is.not_deflated")
    attempt.report.compression = "zip"
    with archive.open(chosen) as member:
        data = b"".join(iter(lambda: member.read(_CHUNK), b""))
    return _open_zip(data, attempt) if data.startswith(b"PK\x03\x04") else data


def _choose(files: list[str], wanted: str | None) -> str:
    """The file that is named, with or without its folder, or else the only table."""
    if wanted:
        alike = [name for name in files if fold(wanted) in (fold(name), fold(name).split("/")[-1])]
        found = [wanted] if wanted in files else alike
    else:
        tables = [name for name in files if _TABLE.search(fold(name))]
        data = [name for name in tables if not _ABOUT.search(fold(name).split("/")[-1])]
        found = data or tables or files
    if len(found) != 1:
        key = "unsupported_format.no_member" if wanted else "unsupported_format.several_members"
        raise InvalidInput(
            key, name=quote(wanted or ""), names=listing(found or files), option="member"
        )
    return found[0]


def _drain(stream: gzip.GzipFile, attempt: Attempt) -> bytes:
    # Measure it first, so that a file that is too large is never held in memory.
    while stream.read(_CHUNK):
        attempt.limits.check_unpacked(stream.tell())
    stream.seek(0)
    return stream.read()
