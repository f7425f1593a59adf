"""Tells a file's format from its first bytes, and unpacks it within the limit."""

import gzip
import io
import zipfile
import zlib

from ogive.errors import InvalidInput, TooLarge
from ogive.ingest.reading import Attempt
from ogive.ingest.words import listing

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
_OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"PAR1\x15": "a Parquet file",
    b"SQLite format 3": "a database",
    b"Rar!\x1a": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\xfd7zXZ": "an xz archive",
}


def unsupported(what: str) -> InvalidInput:
    return InvalidInput(
        "unsupported_format", f"The file is {what}. Send CSV, TSV, JSON or a workbook."
    )


def unpack(data: bytes, attempt: Attempt) -> bytes:
    """The file itself, out of gzip or a zip of one file. Reports the format if it is a workbook."""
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
    if len(files) != 1 or attempt.report.compression:
        raise unsupported(f"an archive of {listing(files) or 'nothing'}, not of one table")
    # Other methods unpack a whole block at once, whatever its size.
    if archive.getinfo(files[0]).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise unsupported("a zip archive that uses a method other than deflate")
    attempt.report.compression = "zip"
    with archive.open(files[0]) as member:
        data = b"".join(iter(lambda: member.read(_CHUNK), b""))
    return _open_zip(data, attempt) if data.startswith(b"PK\x03\x04") else data


def _drain(stream: gzip.GzipFile, attempt: Attempt) -> bytes:
    # Measured first, so that a refusal costs no memory.
    while stream.read(_CHUNK):
        attempt.limits.check_unpacked(stream.tell())
    stream.seek(0)
    return stream.read()
