"""The examples in the README and the docs are run as printed, each page on an empty server.
The guide has a test of its own.

A `text` block shows how the output of the example above it ends, and so does a `json` or `csv`
block that directly follows an example. `...` stands for part of a line or, alone, for whole lines.
"""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import pytest

from ogive.settings import Settings
from tests.processes import environment
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n?", re.DOTALL | re.MULTILINE)
END = "<end of example>"
# How to run a page's examples of each language as one script, and what to put after each.
INTERPRETERS = {
    "sh": (["bash", "-euo", "pipefail", "-c"], f"printf '{END}'\n"),
    "python": ([sys.executable, "-c"], f"print(end='{END}')\n"),
}


@dataclass
class Example:
    language: str
    code: str
    shown: str | None = None


def examples_in(text):
    examples, previous_end = [], None  # where the previous block ended, if it was an example
    for block in BLOCK.finditer(text):
        language, body = block.groups()
        follows = previous_end is not None and not text[previous_end : block.start()].strip()
        if language == "text" or (follows and language in ("json", "csv")):
            assert previous_end is not None, f"no example prints this:\n{body}"
            examples[-1].shown = compact(body) if language == "json" else body
        uses_ogive = language == "sh" and re.search(r"^(curl|ogive (fit|push)) ", body, re.M)
        previous_end = None
        if uses_ogive or language == "python":
            examples.append(Example(language, body))
            previous_end = block.end()
    return examples


def compact(json_text):
    """As the server writes it, with no space outside strings."""
    return re.sub(r'("(?:\\.|[^"\\])*")|\s+', r"\1", json_text)


def ends_as_shown(printed, shown):
    pattern = "".join(
        r"(?:.*\n)*"
        if line.strip() == "..."
        else ".*".join(map(re.escape, line.rstrip().split("..."))) + r" *\n"
        for line in shown.splitlines()
    )
    # A JSON reply ends with no newline, so the next output starts right after its brace.
    return bool(re.search(rf"(?:^|(?<=\}})){pattern}\Z", printed.rstrip("\n") + "\n", re.M))


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page.name != "guide.md" and examples_in(page.read_text())],
    ids=lambda page: page.name,
)
def test_examples_run(page, request, tmp_path):
    if not shutil.which("curl"):
        pytest.skip("curl is not installed")
    needs_server = "127.0.0.1:8000" in page.read_text()
    server = request.getfixturevalue("empty_server") if needs_server else None
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    variables = environment(url=server and server.url)
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{variables['PATH']}"
    for language, (program, mark_end) in INTERPRETERS.items():
        examples = [one for one in examples_in(page.read_text()) if one.language == language]
        script = "".join(one.code + mark_end for one in examples)
        script = script.replace("http://127.0.0.1:8000", server.url if server else "")
        ran = subprocess.run(
            [*program, script], cwd=tmp_path, env=variables, capture_output=True, text=True
        )
        assert ran.returncode == 0, ran.stderr
        for one, printed in zip(examples, ran.stdout.split(END)[:-1], strict=True):
            assert one.shown is None or ends_as_shown(printed, one.shown), (
                f"{page.name} shows\n{one.shown}\nbut the example ends\n{printed[-2000:]}"
            )
    assert not server or server.get("/v1/runs", status="failed")["runs"] == []


@pytest.mark.parametrize(
    ("shown", "is_right"),
    [
        ("step,median,upper\n1,53,82\n2,60,124\n", True),
        ("step,median,...\n1,53,...\n...\n", True),
        ("...\n2,...,124\n", True),
        ("step,median,...\n1,54,...\n...\n", False),
        ("step,median,...\n2,60,...\n", False),
        ("1,53,82\n", False),
        ("2,60,12\n", False),
        ("60,124\n", False),
        ("1,...,124\n", False),
    ],
)
def test_only_what_is_elided_may_differ(shown, is_right):
    assert ends_as_shown('{"id":1}step,median,upper\n1,53,82\n2,60,124\n', shown) == is_right


def test_every_output_belongs_to_an_example():
    example, reply = "```sh\ncurl x\n```\n\n", '```json\n{\n  "a": "b c"\n}\n```\n'
    assert examples_in(example + reply)[0].shown == '{"a":"b c"}'
    assert examples_in(f"{example}A request:\n{reply}")[0].shown is None
    assert examples_in(f"{example}It prints:\n```text\n1\n```\n")[0].shown == "1\n"
    with pytest.raises(AssertionError, match="no example prints"):
        examples_in(f"{example}```sh\nmake\n```\n```text\n1\n```\n")


def anchors_in(text):
    """As GitHub names them: a heading in lower case without punctuation, numbered if repeated."""
    anchors, seen = set(), Counter()
    for heading in re.findall(r"^#+ +(.*?) *$", BLOCK.sub("", text), re.M):
        shown = re.sub(r"\]\(.*?\)", "", heading)
        slug = re.sub(r"[^\w -]", "", shown.lower()).replace(" ", "-")
        anchors.add(f"{slug}-{seen[slug]}" if seen[slug] else slug)
        seen[slug] += 1
    return anchors


def leads_somewhere(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors_in(target.read_text()))


def test_anchors_are_named_as_on_github():
    text = "# 6. Monday's `as_of`, [año](a.md)\n```sh\n# comment\n```\n## A & B\n### A & B\n"
    assert anchors_in(text) == {"6-mondays-as_of-año", "a--b", "a--b-1"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^\s)]+)", BLOCK.sub("", page.read_text()))
    assert [link for link in links if not leads_somewhere(link, page)] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text()


def test_every_setting_is_documented():
    documented = set(re.findall(r"\| `OGIVE_(\w+)` \|", (ROOT / "docs/operations.md").read_text()))
    assert documented == {name.upper() for name in Settings.model_fields}
