"""Commands that work on the database directly."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from ogive.errors import Problem
from ogive.store import copy, keys
from ogive.store.database import Database
from ogive.store.migrate import migrate
from tests.in_process import invoke
from tests.processes import command, environment
from tests.service.samples import wave
from tests.support import ROOT

DUMP = ROOT / "tests/store/dumps/0001.sqlite.sql"


def test_in_the_wrong_folder_commands_name_the_database_and_reading_ones_make_none(tmp_path):
    file = str(tmp_path / "ogive.db")
    for arguments in ("keys list", "keys revoke 0", "backup", "migrate --check", "worker"):
        run = command if arguments == "worker" else invoke  # it starts a process, which must end
        refused = run(*arguments.split(), cwd=tmp_path)
        assert (refused.returncode, f"no Ogive database at {file}" in refused.stderr) == (1, True)
        assert list(tmp_path.iterdir()) == []
    (tmp_path / "ogive.db").touch()
    assert invoke("backup", cwd=tmp_path).returncode == 1

    made = command("keys", "create", "--scope", "read", cwd=tmp_path, databse_url="secret")
    assert f"Created a new, empty database: {file}" in made.stderr
    assert "OGIVE_DATABSE_URL is not a setting" in made.stderr
    assert "Did you mean OGIVE_DATABASE_URL?" in made.stderr
    assert "secret" not in made.stderr
    saved = invoke("backup", cwd=tmp_path, api_key="read by push", max_order=3)
    assert saved.stderr == f"Database: {file}, with no series\n"


def test_an_old_sqlite_is_refused(tmp_path):
    script = (
        "import sqlite3, ogive.cli\n"
        "sqlite3.sqlite_version_info, sqlite3.sqlite_version = (3, 34, 1), '3.34.1'\n"
        "ogive.cli.main()"
    )
    arguments = [sys.executable, "-c", script, "serve", "--port", "0"]
    refused = subprocess.run(
        arguments, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=90
    )
    assert (refused.returncode, "SQLite 3.34.1" in refused.stderr) == (1, True)


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_postgresql_in_another_encoding_is_refused(cluster, encoding):
    name = encoding.lower()
    cluster.execute(f"CREATE DATABASE {name} ENCODING {encoding} LOCALE 'C' TEMPLATE template0")
    refused = invoke("serve", database_url=cluster.url(name), port=0, workers=0)
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert f"encoding is {encoding}" in refused.stderr


@pytest.fixture
def filled(sqlite_url):
    """The released database, upgraded."""
    with closing(sqlite3.connect(sqlite_url.removeprefix("sqlite:///"))) as connection:
        connection.executescript(DUMP.read_text(encoding="utf-8"))
    migrate(Database(sqlite_url))
    return sqlite_url


def test_a_copy_to_postgresql_and_back_loses_nothing(cluster, filled, serve, tmp_path):
    there, back = cluster.new_database(), tmp_path / "back.db"
    for source, target in ((filled, there), (there, f"sqlite:///{back}")):
        copied = invoke("copy", source, target)
        assert (copied.returncode, "observations" in copied.stdout) == (0, True), copied.stderr

    def rows(file):
        with closing(sqlite3.connect(file)) as connection:
            tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            names = [name for (name,) in tables if name != "sqlite_sequence"]
            return {name: {*connection.execute(f"SELECT * FROM {name}")} for name in names}

    assert rows(back) == rows(tmp_path / "ogive.db")
    with pytest.raises(Problem, match="holds data"):
        copy.copy(Database(filled), Database(there))

    then = json.loads(DUMP.with_suffix(".json").read_text(encoding="utf-8"))
    server = serve(there)
    server.http.headers["X-API-Key"] = then["key"]
    assert server.finished(then["queued"])["status"] == "succeeded"
    server.run(server.series(wave(60)), kind="forecast")  # the sequences go on from the copied keys
    with pytest.raises(Problem, match="Stop it first"):
        copy.copy(Database(there), Database(f"sqlite:///{tmp_path}/live.db"))


def test_a_source_that_changes_during_a_copy_fails_it_whole(filled, tmp_path, monkeypatch):
    source, target = Database(filled), Database(f"sqlite:///{tmp_path}/target.db")
    copy_table = copy._copy_table

    def copy_then_write(*arguments):
        copy_table(*arguments)
        with source.write() as connection:
            keys.create(connection, "read")

    monkeypatch.setattr(copy, "_copy_table", copy_then_write)
    with pytest.raises(Problem, match="api_keys differs"):
        copy.copy(source, target)
    with target.read() as connection:
        assert connection.exec_driver_sql("SELECT count(*) FROM series").scalar() == 0
