"""Tells a file's format from its first bytes, and unpacks it within the limit."""

import gzip
import io
import re
import zipfile
import zlib

from ogive.errors import InvalidInput, TooLarge
from ogive.ingest.reading import Attempt
from ogive.ingest.words import fold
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
    b"%PDF-": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"SQLite format 3": "a database",
    b"Rar!\x1a": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\xfd7zXZ": "an xz archive",
}


def unsupported(what: str) -> InvalidInput:
    return InvalidInput(
        "unsupported_format", f"The file is {what}. Send CSV, TSV, JSON, Parquet or a workbook."
    )


def unpack(data: bytes, attempt: Attempt) -> bytes:
    """The file itself, out of gzip or zip. Reports the format if it is a workbook or Parquet."""
    try:
        if data.startswith(b"\x1f\x8b"):
            attempt.report.compression = "gzip"
            data = _drain(gzip.GzipFile(fileobj=io.BytesIO(data)), attempt)
        if data.startswith(b"PK\x03\x04"):
            data = _open_zip(data, attempt)
    except _DAMAGE as error:
        detail = "The compressed file or workbook is damaged, cut short or locked with a password."
        raise InvalidInput("damaged_file", detail) from error
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        attempt.report.format = "xls"
    if data.startswith(b"PAR1\x15"):
        attempt.report.format = "parquet"
    for signature, what in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise unsupported(what)
    return data


def _open_zip(data: bytes, attempt: Attempt) -> bytes:
    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        detail = f"The archive holds more than {_MOST_MEMBERS:,} files."
        raise TooLarge("unpacked_too_large", detail, limit=_MOST_MEMBERS)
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
    if not files or attempt.report.compression:
        raise unsupported(f"an archive of {listing(files) or 'nothing'}, not of one table")
    chosen = attempt.report.member = _choose(files, attempt.options.member)
    # Other methods unpack a whole block at once, whatever its size.
    if archive.getinfo(chosen).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise unsupported("a zip archive that uses a method other than deflate")
    attempt.report.compression = "zip"
    with archive.open(chosen) as member:
        data = b"".join(iter(lambda: member.read(_CHUNK), b""))
    return _open_zip(data, attempt) if data.startswith(b"PK\x03\x04") else data


def _choose(files: list[str], wanted: str | None) -> str:
    """The file that is named, with or without its folder, or else the only table."""
    if wanted:
        alike = [name for name in files if fold(wanted) in (fold(name), fold(name).split("/")[-1])]
        found, fault = [wanted] if wanted in files else alike, f"no single file {quote(wanted)}"
    else:
        tables = [name for name in files if _TABLE.search(fold(name))]
        data = [name for name in tables if not _ABOUT.search(fold(name).split("/")[-1])]
        found, fault = data or tables or files, "several files that may be tables"
    if len(found) != 1:
        detail = f"The archive has {fault}. Name one as `member`: {listing(found or files)}."
        raise InvalidInput("unsupported_format", detail, option="member")
    return found[0]


def _drain(stream: gzip.GzipFile, attempt: Attempt) -> bytes:
    # Measured first, so that a refusal costs no memory.
    while stream.read(_CHUNK):
        attempt.limits.check_unpacked(stream.tell())
    stream.seek(0)
    return stream.read()
