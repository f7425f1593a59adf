import re
from datetime import date

import pytest

from ogive.analyses import ANALYSES
from ogive.engine import CURVES
from ogive.engine.trends import TRENDS
from ogive.wording.catalogue import LANGUAGES
from ogive.wording.language import PHRASES, Language, negotiate
from tests.support import ROOT

SOURCE = ROOT / "service/ogive"


def test_every_phrase_is_in_every_language_with_the_same_blanks():
    for key, versions in PHRASES.items():
        assert set(versions) == set(LANGUAGES), key
        assert len({frozenset(re.findall(r"{\w+}", text)) for text in versions.values()}) == 1, key


def test_every_phrase_that_is_asked_for_by_name_exists():
    files = [path for path in (SOURCE / "web").rglob("*") if path.suffix in (".py", ".html", ".js")]
    asked = {
        key
        for path in files
        for key in re.findall(r"""say\(["'](\w+\.\w+)["']""", path.read_text())
    }
    assert len(asked) > 100
    assert asked <= set(PHRASES)


def test_every_model_and_run_kind_has_words():
    wanted = {
        *(f"model.{name}" for name in (*CURVES, *TRENDS)),
        *(f"run_kind.{kind}" for kind in ANALYSES),
    }
    assert wanted - set(PHRASES) == set(), "add these to service/ogive/wording/pages"


@pytest.mark.parametrize(
    ("value", "english", "spanish"),
    [
        (1234567.8, "1,234,568", "1 234 568"),
        (12.345678, "12.35", "12,35"),
        (100.0, "100", "100"),
        (-0.0, "0", "0"),
        (-2.5e-7, "-2.5e-07", "-2,5e-07"),
    ],
)
def test_numbers(value, english, spanish):
    plain = str.maketrans("\N{MINUS SIGN}\N{NO-BREAK SPACE}", "- ")
    assert [Language(code).number(value).translate(plain) for code in LANGUAGES] == [
        english,
        spanish,
    ]


def test_a_week_across_two_years_names_both():
    shown = Language("es").days(date(2020, 12, 28), date(2021, 1, 3))
    assert shown.split() == ["28", "dic", "2020", "\N{EN DASH}", "3", "ene", "2021"]


def test_a_choice_outranks_the_browsers_list():
    assert negotiate(None, None, "fr-FR,es-MX;q=0.9,en;q=0.8").code == "es"
    assert negotiate("en", "es", "es").code == "en"
    assert negotiate("<b>", None, "fr").code == "en"
