"""The guide, followed step by step, with the shipped unit's command and nginx configuration.

Its first step, the installation, is run by .ci/check-installs.
"""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.daemons import nginx, program, shipped_server_block
from tests.processes import Server, environment, free_port, until
from tests.support import ROOT
from tests.test_docs import BLOCK, ends_as_shown

GUIDE = (ROOT / "docs/guide.md").read_text()
UNIT = (ROOT / "deploy/ogive.service").read_text()
END = "<end of block>"


def blocks(step, language):
    text = GUIDE.split("\n## ")[step]
    return [body for found, body in BLOCK.findall(text) if found == language]


@pytest.mark.slow
def test_the_guide_leads_to_an_outlook(tmp_path):
    program("nginx"), program("curl")
    (tmp_path / "venv").symlink_to(Path(sys.executable).parents[1])
    port, certificate = free_port(), str(tmp_path / "ogive.pem")
    variables = environment() | {"CURL_CA_BUNDLE": certificate, "SSL_CERT_FILE": certificate}

    def shell(*scripts):
        script = f"printf '{END}'\n".join(scripts).replace("ogive.example.org", f"127.0.0.1:{port}")
        command = ["bash", "-euo", "pipefail", "-c", script]
        ran = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stderr
        return ran.stdout.split(END), ran.stderr

    shell(*blocks(2, "sh"))
    assert "ExecStart=/var/lib/ogive/venv/bin/ogive serve\n" in UNIT
    server = Server(
        None, tmp_path, **dict(re.findall(r"^Environment=OGIVE_(\w+)=(.*)", UNIT, re.M))
    )
    server.http.headers["X-API-Key"] = (tmp_path / "read.key").read_text().strip()
    try:
        with nginx(shipped_server_block(tmp_path, port, server.url), tmp_path, port):
            (connect,) = blocks(3, "sh")
            printed, remarks = shell(connect, *blocks(4, "sh"))
            assert ends_as_shown(printed[1], *blocks(4, "text"))
            assert remarks.count("new series: dengue-") == 30

            (crontab,) = blocks(5, "crontab")
            jobs = re.sub(r"^(\S+ ){5}", "", crontab, flags=re.M)
            assert shell(f"set -a\n{jobs}") == ([""], ""), "cron would send mail"
            assert len(list(tmp_path.glob("*.db"))) == 2

            until(lambda: server.get("/v1/outlook", limit=1)["counts"]["no_forecast"] == 0)
            printed, _ = shell(connect, *blocks(6, "sh"))
            assert ends_as_shown(printed[1], *blocks(6, "text")), printed[1]
            stopped = [row["name"] for row in server.rows("/v1/outlook", status="overdue")]
            assert stopped == ["South Plains (simulated)", "West Hills (simulated)"]
            assert server.get("/v1/series/dengue-north-bay-simulated")["threshold"] == 50
    finally:
        server.kill()
