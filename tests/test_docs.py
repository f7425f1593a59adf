"""The examples in the README and the docs are run as printed, each page on a fresh server."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ogive.settings import Settings
from tests.processes import environment
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def shell_examples(page):
    return [
        text for text in blocks(page, "sh") if re.search(r"^(curl|ogive (fit|push)) ", text, re.M)
    ]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if shell_examples(page) or blocks(page, "python")],
    ids=lambda page: page.name,
)
def test_examples_run(page, serve, sqlite_url, tmp_path):
    if not shutil.which("curl"):
        pytest.skip("curl is not installed")
    server = serve(sqlite_url) if "127.0.0.1:8000" in page.read_text() else None
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    variables = environment(url=server and server.url)
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{variables['PATH']}"
    for program, examples in (
        (["bash", "-euo", "pipefail", "-c"], shell_examples(page)),
        ([sys.executable, "-c"], blocks(page, "python")),
    ):
        script = "\n".join(examples).replace("http://127.0.0.1:8000", server.url if server else "")
        ran = subprocess.run(
            [*program, script], cwd=tmp_path, env=variables, capture_output=True, text=True
        )
        assert ran.returncode == 0, ran.stderr
    assert not server or server.get("/v1/runs", status="failed")["runs"] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([\w./-]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text()


def test_every_setting_is_documented():
    documented = set(re.findall(r"\| `OGIVE_(\w+)` \|", (ROOT / "docs/operations.md").read_text()))
    assert documented == {name.upper() for name in Settings.model_fields}
