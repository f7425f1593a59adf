import json
import subprocess
import sys

import pytest

from tests.processes import environment, until
from tests.service.samples import QUICK, wave


def test_the_examples_work_in_order(empty_server):
    server = empty_server
    paths = server.get("/openapi.json")["paths"]
    sent = 0
    for route, method in [
        ("/v1/series/{id}", "put"),
        ("/v1/series/{id}/observations", "post"),
        ("/v1/series/{id}/runs", "post"),
        ("/v1/imports", "post"),
    ]:
        operation = paths[route][method]
        url = route.format(id="broad-street") + ("?kind=incident" if "imports" in route else "")
        for content in operation["requestBody"]["content"].values():
            examples = [one["value"] for one in content.get("examples", {}).values()]
            # Backwards, so that the first declaration, which Swagger UI shows, is the one kept.
            for example in reversed(examples or lone_example(content)):
                body = example if isinstance(example, str) else json.dumps(example)
                reply = server.http.request(
                    method, url, content=body, headers={"Prefer": "wait=90"}
                )
                assert reply.is_success, reply.text
                assert reply.json().get("status", "succeeded") == "succeeded", reply.text
                sent += 1
    assert sent >= 8


def lone_example(content):
    return [content["example"]] if "example" in content else []


@pytest.mark.slow
def test_schemathesis_finds_no_500_or_answer_off_the_schema(serve, sqlite_url, tmp_path):
    server = serve(sqlite_url, fork=True, max_wait_seconds=1, max_run_seconds=30)
    path = server.series(wave(60), series_id="broad-street")
    run_id = server.submit(path, **QUICK)
    until(lambda: server.status(run_id) == "succeeded")
    # Real ids, so that requests get past the 404.
    (tmp_path / "schemathesis.toml").write_text(
        f'[[operations]]\ninclude-path-regex = "^/v1/runs/"\nparameters = {{ id = "{run_id}" }}\n'
        '[[operations]]\ninclude-path-regex = "^/v1/series/.+/"\n'
        'parameters = { id = "broad-street" }\n'
    )
    arguments = (
        f"-m schemathesis.cli run {server.url}/openapi.json --phases examples,fuzzing "
        "--max-examples 25 --generation-deterministic --suppress-health-check all "
        "--checks not_a_server_error,status_code_conformance,response_schema_conformance "
        "--exclude-tag tables "
        "--exclude-operation-id remove_series --exclude-operation-id remove_many_series"
    )
    fuzzed = subprocess.run(
        [sys.executable, *arguments.split()],
        cwd=tmp_path,
        env=environment(),
        capture_output=True,
        text=True,
        check=False,
    )
    assert fuzzed.returncode == 0, fuzzed.stdout[-6000:] + fuzzed.stderr
    assert "Traceback" not in server.log
