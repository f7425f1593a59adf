"""The commands of the Dockerfile and docker-compose.yml, run as processes."""

import json
import re
import subprocess
import sys

import yaml

from tests.processes import command, environment, until
from tests.service.samples import QUICK, problem, wave
from tests.support import ROOT


def test_the_compose_services_work_together(cluster, serve, start_worker):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    dockerfile = (ROOT / "Dockerfile").read_text()
    image = {name.lower(): value for name, value in re.findall(r"OGIVE_(\w+)=(\S+)", dockerfile)}
    settings = image | {"database_url": cluster.new_database(), "host": "127.0.0.1"}
    worker_health = services["worker"]["healthcheck"]["test"][2:]

    for name in ("migrate", "api", "worker"):
        assert [file["path"] for file in services[name]["env_file"]] == [".env"]
    assert command(*worker_health, **settings).returncode == 1
    assert command(*services["migrate"]["command"][1:], **settings).returncode == 0
    assert command(*worker_health, **settings).returncode == 0
    assert services["worker"]["command"] == ["ogive", "worker"]
    start_worker(**settings)
    url = settings.pop("database_url")
    api = serve(url, *services["api"]["command"][2:], **settings)
    probe = json.loads(re.search(r'CMD (\["python".*)', dockerfile)[1])
    until(lambda: api.http.get("/readyz").is_success)
    subprocess.run([sys.executable, *probe[1:]], env=environment(**api.settings), check=True)

    problem(api.http.get("/v1/series"), 401)
    key = command("keys", "create", "--scope", "write", database_url=url).stdout.strip()
    api.http.headers["X-API-Key"] = key
    api.run(api.series(wave(60)), **QUICK)
    assert api.run_processes() == []
