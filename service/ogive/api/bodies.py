"""Reads request bodies within limits. JSON needs no content type: curl's default is a form."""

from collections.abc import AsyncIterator
from typing import TypeVar

from fastapi import Request
from pydantic import TypeAdapter, ValidationError
from pydantic_core import from_json
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import ClientDisconnect

from ogive.errors import InvalidInput, TooLarge
from ogive.settings import MEGABYTE, Settings
from ogive.validation import invalid_document

Parsed = TypeVar("Parsed")


async def read_document(
    request: Request, adapter: TypeAdapter[Parsed], settings: Settings
) -> Parsed:
    """A series' declaration or a run request."""
    limit = min(MEGABYTE, settings.max_body_bytes)
    return parse_document(b"".join([c async for c in _chunks(request, limit)]), adapter, settings)


def parse_document(body: bytes | str, adapter: TypeAdapter[Parsed], settings: Settings) -> Parsed:
    try:
        # PowerShell and Notepad put a byte-order mark first.
        text = body.decode("utf-8-sig") if isinstance(body, bytes) else body
        document = from_json(text, allow_inf_nan=False)
    except ValueError as error:
        raise InvalidInput("invalid_json.body", cause=str(error)) from error
    if _is_deeper_than(document, settings.max_json_depth):
        raise InvalidInput("json_too_deep.body", most=settings.max_json_depth)
    try:
        return adapter.validate_python(document)
    except ValidationError as error:
        raise invalid_document(error.errors(), document) from error


async def read_file(request: Request, settings: Settings) -> bytes:
    """The raw body, or the one file of a multipart upload."""
    chunks = _chunks(request, settings.max_body_bytes)
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return b"".join([chunk async for chunk in chunks])
    try:
        form = await MultiPartParser(request.headers, chunks, max_files=1).parse()  # type: ignore[arg-type]
    except (MultiPartException, ValueError) as error:
        raise InvalidInput("invalid_upload.unreadable", cause=str(error)) from error
    try:
        match [part for _, part in form.multi_items()]:
            case [UploadFile() as file]:
                return await file.read()
        raise InvalidInput("invalid_upload.not_one_file")
    finally:
        await form.close()


async def _chunks(request: Request, limit: int) -> AsyncIterator[bytes]:
    if int(request.headers.get("content-length", 0)) > limit:
        raise TooLarge("body_too_large", most=limit)
    received = 0
    try:
        async for chunk in request.stream():
            received += len(chunk)
            if received > limit:
                raise TooLarge("body_too_large", most=limit)
            yield chunk
    except ClientDisconnect as error:
        raise InvalidInput("body_cut_short") from error


def _is_deeper_than(node: object, depth: int) -> bool:
    if not isinstance(node, dict | list):
        return False
    children = node.values() if isinstance(node, dict) else node
    return depth == 0 or any(_is_deeper_than(child, depth - 1) for child in children)
