"""The code, the pages and the docs, each checked against the registry of warnings."""

import re
import textwrap
from collections import defaultdict

from ogive.wording.catalogue import LANGUAGES, entries
from ogive.wording.warnings import WARNINGS, Code
from tests.support import ROOT
from tests.wording.test_messages import calls_to, keys_in

SOURCE = ROOT / "service/ogive"
PAGE = ROOT / "docs/warnings.md"
FIRST_SECTION = "## Serious"


def codes_raised():
    """Of each key that is given to `Notice.of` or `warn`."""
    for _, call in calls_to({"Notice.of", "warn"}):
        yield from (key.partition(".")[0] for one in call.args[:1] for key in keys_in(one))


def listing():
    """The page from its first section on: serious warnings in words, and notes by their topic."""
    serious, notes = [], defaultdict(list)
    for code, one in sorted(WARNINGS.items()):
        if one.severity == "serious" and one.topic != "retired":
            serious.append(f"- `{code}`: {one.words['en']}")
        else:
            notes[one.topic].append(f"`{code}`")
    topics = [f"- **{topic.title()}:** {', '.join(notes[topic])}" for topic in sorted(notes)]
    lines = [FIRST_SECTION, "", *serious, "", "## Notes", "", *topics]
    return "".join(textwrap.fill(line, 120, subsequent_indent="  ") + "\n" for line in lines)


def test_the_codes_raised_are_those_declared():
    retired = {code for code, one in WARNINGS.items() if one.topic == "retired"}
    assert set(codes_raised()) == set(WARNINGS) - retired


def test_each_code_is_declared_once_with_a_severity_and_words_in_every_language():
    severities = [key.partition(".")[0] for _, key, _ in entries("warnings")]
    assert (len(severities), set(severities)) == (len(WARNINGS), {"serious", "note"})
    for code, one in WARNINGS.items():
        assert set(one.words) == set(LANGUAGES), code


def test_pages_and_results_act_only_on_declared_codes():
    files = [*SOURCE.rglob("*.py"), *SOURCE.rglob("*.html")]
    asked = {name for path in files for name in re.findall(r"\bCode\.(\w+)", path.read_text())}
    assert asked == {code.name for code in Code}
    assert set(Code) <= set(WARNINGS)


def test_the_docs_list_every_warning_as_it_is_declared():
    assert PAGE.read_text().endswith(listing()), "run: python -m tests.wording.test_warnings"


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text().partition(FIRST_SECTION)[0] + listing())
