"""nginx and PgBouncer of our own, on loopback ports and in temporary folders."""

import os
import re
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.processes import free_port, until
from tests.support import ROOT


def accepts_connections(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def program(name):
    found = shutil.which(name, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    return found or pytest.skip(f"{name} is not installed")


@contextmanager
def _running(arguments, folder, port, user=None):
    with (folder / "output").open("w") as output:
        process = subprocess.Popen(arguments, cwd=folder, stdout=output, stderr=output, user=user)
    try:
        until(lambda: accepts_connections(port) or process.poll() is not None)
        assert process.poll() is None, (folder / "output").read_text()
        yield
    finally:
        process.kill()
        process.wait()


@contextmanager
def nginx(servers, folder, port):
    """`servers` are its server blocks, one of which listens on `port`."""
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}\n"
        f"http {{ access_log off; {temporary}\n{servers}\n}}"
    )
    arguments = [program("nginx"), "-e", "stderr", "-p", folder, "-c", "nginx.conf"]
    with _running(arguments, folder, port):
        yield


def shipped_server_block(folder, port, upstream):
    """deploy/nginx.conf on a loopback port. Its certificate is made as ogive.pem in `folder`."""
    making = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=test"
    files = "-addext subjectAltName=IP:127.0.0.1 -keyout ogive.key -out ogive.pem"
    arguments = [program("openssl"), *making.split(), *files.split()]
    subprocess.run(arguments, cwd=folder, check=True, capture_output=True)
    text = (ROOT / "deploy/nginx.conf").read_text().replace("443", f"127.0.0.1:{port}", 1)
    return re.sub(r"/etc/ssl/\w+", str(folder), text.replace("http://127.0.0.1:8000", upstream))


@contextmanager
def pgbouncer(cluster, password):
    """In transaction mode, with few server connections, so that clients must swap them."""
    executable, port = program("pgbouncer"), free_port()
    with tempfile.TemporaryDirectory(prefix="ogive-pgbouncer-") as name:
        folder = Path(name)
        folder.chmod(0o755)  # it refuses to run as root
        (folder / "users").write_text(f'"ogive" "{password}"\n')
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={cluster.port}\n[pgbouncer]\n"
            f"listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = md5\nauth_file = users\n"
            "pool_mode = transaction\ndefault_pool_size = 3\nserver_round_robin = 1\n"
        )
        with _running([executable, "pgbouncer.ini"], folder, port, cluster.owner):
            yield port
