"""The commands of the Dockerfile and docker-compose.yml, run as processes."""

import json
import re
import subprocess
import sys

import pytest
import yaml

from tests.in_process import invoke
from tests.processes import environment, until
from tests.service.samples import QUICK, problem, wave
from tests.support import ROOT


def test_the_compose_services_work_together(cluster, serve_process, start_worker):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    dockerfile = (ROOT / "Dockerfile").read_text()
    image = {name.lower(): value for name, value in re.findall(r"OGIVE_(\w+)=(\S+)", dockerfile)}
    settings = image | {"database_url": cluster.new_database(), "host": "127.0.0.1"}
    worker_health = services["worker"]["healthcheck"]["test"][2:]

    for name in ("migrate", "api", "worker"):
        assert [file["path"] for file in services[name]["env_file"]] == [".env"]
    assert invoke(*worker_health, **settings).returncode == 1
    assert invoke(*services["migrate"]["command"][1:], **settings).returncode == 0
    assert invoke(*worker_health, **settings).returncode == 0
    assert services["worker"]["command"] == ["ogive", "worker"]
    start_worker(**settings)
    url = settings.pop("database_url")
    api = serve_process(url, *services["api"]["command"][2:], **settings)
    probe = json.loads(re.search(r'CMD (\["python".*)', dockerfile)[1])
    until(lambda: api.http.get("/readyz").is_success)
    subprocess.run([sys.executable, *probe[1:]], env=environment(**api.settings), check=True)

    problem(api.http.get("/v1/series"), 401)
    key = invoke("keys", "create", "--scope", "write", database_url=url).stdout.strip()
    api.http.headers["X-API-Key"] = key
    api.run(api.series(wave(60)), **QUICK)
    assert api.run_processes() == []


@pytest.mark.parametrize(
    ("level", "chosen"),
    [("x86-64-v3 (supported, searched)", "x86-64-v3"), ("x86-64-v3", "generic"), (None, "generic")],
)
def test_the_image_uses_avx2_only_where_the_loader_reports_it(tmp_path, level, chosen):
    loader = tmp_path / "loader"
    if level:
        loader.write_text(f"#!/bin/sh\necho '  {level}\n  x86-64-v2 (supported, searched)'")
        loader.chmod(0o755)
    script = (ROOT / "deploy/ogive").read_text()
    script = script.replace("/lib64/ld-linux-x86-64.so.2", str(loader))
    script = script.replace("/opt/ogive/bin/ogive", "printenv")
    arguments, image = (
        ["sh", "-c", script, "ogive", "NUMBA_CPU_NAME"],
        {"NUMBA_CPU_NAME": "generic"},
    )
    assert (
        subprocess.check_output(arguments, env=environment() | image, text=True).strip() == chosen
    )
