"""The code and the catalogue of messages, each checked against the other."""

import ast
import json
import pickle
import re
from collections import Counter
from datetime import date
from functools import cache
from string import Formatter

import numpy as np
import pytest

from ogive.api.routes.pushes import ImportOptions
from ogive.series import Points
from ogive.wording import Message
from ogive.wording.catalogue import LANGUAGES, catalogue, entries
from ogive.wording.language import Language
from ogive.wording.message import listing
from ogive.wording.stored import as_json, from_json
from tests.support import ROOT

MESSAGES = catalogue("messages")


@cache
def nodes():
    return [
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


def name_of(node):
    """Of a function or a class. A method goes by its own name, except `Notice.of`."""
    match node:
        case ast.Attribute(ast.Name("Notice"), "of"):
            return "Notice.of"
        case ast.Name(name) | ast.Attribute(_, name):
            return name
    return None


def makers():
    """What takes a key and its fields, by name, with the fields that it fills in itself.

    Those are `Message`, `Notice.of`, each `Problem`, and each function `(key, ..., **fields)`.
    """
    found = {"Message": set(), "Notice.of": set(), "Problem": set()}
    classes = [node for _, node in nodes() if isinstance(node, ast.ClassDef)]
    while new := [
        one.name
        for one in classes
        if one.name not in found and found.keys() & map(name_of, one.bases)
    ]:
        found |= {name: set() for name in new}
    for _, node in nodes():
        if (
            isinstance(node, ast.FunctionDef)
            and node.args.kwarg
            and node.name not in ("of", "__call__")
        ):
            names = [one.arg for one in node.args.posonlyargs + node.args.args if one.arg != "self"]
            if names[:1] == ["key"]:
                keywords = (one.arg for one in ast.walk(node) if isinstance(one, ast.keyword))
                found.setdefault(node.name, set()).update(filter(None, keywords))
    return found


def calls_to(names):
    for place, node in nodes():
        if isinstance(node, ast.Call) and (name := name_of(node.func)) in names:
            if name == "Problem" and "/engine/" in place:  # there, one of optimisation
                continue
            yield place, node


def written_out(node):
    """The strings that an expression can give, where it spells them out."""
    match node:
        case ast.Constant(str()) | ast.JoinedStr():
            return [node]
        case ast.IfExp(_, one, other):
            return written_out(one) + written_out(other)
    return []


def test_every_key_that_is_used_exists_and_is_given_its_blanks():
    filled_in, faults, checked = makers(), [], 0
    for place, call in calls_to(filled_in):
        given = {one.arg for one in call.keywords} | filled_in[name_of(call.func)]
        for written in written_out(call.args[0] if call.args else None):
            checked += 1
            if not (keys := keys_in(written)):
                faults.append(f"{place}: no key {ast.unparse(written)}")
            # None stands for `**fields`, which cannot be read here.
            for key in keys if None not in given else ():
                if lacking := {name for name, _ in blanks(MESSAGES[key]["en"])} - given:
                    faults.append(f"{place}: {key} lacks {sorted(lacking)}")
    assert faults == []
    assert checked > 200


def test_every_key_is_used():
    assert set(MESSAGES) - {key for _, node in nodes() for key in keys_in(node)} == set()


def test_no_warning_or_refusal_is_worded_in_the_code():
    faults = [place for place, call in calls_to({"Notice"}) if any(map(written_out, call.args))]
    for place, call in calls_to(makers()):
        is_class = name_of(call.func)[0].isupper() and name_of(call.func) != "Notice.of"
        values = [*call.args, *(one.value for one in call.keywords)]
        texts = [ast.unparse(text) for value in values for text in written_out(value)]
        has_words = any(re.search(r"[a-z] [a-z]", re.sub(r"{.*?}", "", text)) for text in texts)
        if has_words or (is_class and len(call.args) > 1):
            faults.append(place)
    assert faults == []


def test_a_message_about_a_file_offers_the_options_that_it_names():
    def options(texts):
        known = {*ImportOptions.model_fields, "{option}"} - {"kind"}
        return [text for text in dict.fromkeys(texts) if text.partition("=")[0] in known]

    for file, key, entry in entries("messages"):
        for code in LANGUAGES if file.startswith("file") else ():
            named = re.findall("`(.+?)`", entry[code])
            assert options(named) == options(entry.get("offers", ())), key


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
