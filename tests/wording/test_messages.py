"""The code and the catalogue of messages, each checked against the other."""

import ast
import json
import pickle
from collections import Counter
from datetime import date
from string import Formatter

import numpy as np
import pytest

from ogive.series import Points
from ogive.wording import Message
from ogive.wording.catalogue import LANGUAGES, catalogue, entries
from ogive.wording.language import Language
from ogive.wording.message import listing
from ogive.wording.stored import as_json, from_json
from tests.support import ROOT

MESSAGES = catalogue("messages")
NODES = [
    (f"{path}:{getattr(node, 'lineno', 0)}", node)
    for path in sorted(str(one.relative_to(ROOT)) for one in ROOT.glob("service/ogive/**/*.py"))
    for node in ast.walk(ast.parse((ROOT / path).read_text(encoding="utf-8")))
]


def blanks(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name}


def keys_in(node):
    """The keys that an expression can give. In an f-string, any that begin as it does."""
    match node:
        case ast.Constant(str(key)):
            return [key] if key in MESSAGES else []
        case ast.IfExp(_, one, other):
            return keys_in(one) + keys_in(other)
        case ast.JoinedStr([ast.Constant(start), *_]) if "." in start:
            return [key for key in MESSAGES if key.startswith(start)]
    return []


def test_every_message_is_declared_once_and_in_every_language_with_the_same_blanks():
    assert max(Counter(key for _, key, _ in entries("messages")).values()) == 1
    for key, entry in MESSAGES.items():
        assert set(entry) - {"offers"} == set(LANGUAGES), key
        assert all(blanks(entry[code]) == blanks(entry["en"]) for code in LANGUAGES), key


def test_a_message_keeps_its_fields_through_storage_and_speaks_spanish():
    days = Points.sorted(date(2024, 3, 1).toordinal() + np.arange(7.0), np.ones(7), dated=True)
    numbered = Points.sorted([1.5], [1], dated=False)
    parts = [days.listing(days.positions[:6]), numbered.label(np.float64(1.5)), listing(["a.b"])]
    message = Message("list.all", items=parts)
    assert message.endswith("2024-03-05 and 1 more, t = 1.5, 'a.b'")
    stored = from_json(json.loads(json.dumps(as_json(message))), str(message))
    for one in (message, stored, pickle.loads(pickle.dumps(message))):
        assert Language("en").message(one) == message
        spanish = " ".join(Language("es").message(one).split())
        assert spanish.endswith("5 mar 2024 y 1 más, t = 1,5, 'a.b'")


@pytest.mark.parametrize(
    "stored", ["Old words.", Message.with_text("Old words.", "withdrawn_key", {})]
)
def test_a_message_of_another_release_is_known_in_english_only(stored):
    assert [Language(code).message(stored) for code in LANGUAGES] == ["Old words.", ""]
