import pytest

from ogive.tuning import tune_interpreter
from tests.processes import Cluster, Process, Server, postgres_binaries

DATABASES = ["sqlite", "postgresql"]
# Each takes seconds to start, so a test that uses one is `slow`.
HEAVY_FIXTURES = {"browser", "serve_process", "start_worker", "own_cluster"}


def pytest_configure(config):
    tune_interpreter()
    config.pluginmanager.import_plugin("tests.skips")


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        is_heavy = HEAVY_FIXTURES.intersection(getattr(item, "fixturenames", ()))
        if is_heavy and not item.get_closest_marker("smoke"):
            item.add_marker("slow")


@pytest.fixture(scope="session")
def cluster():
    if not postgres_binaries():
        pytest.skip("PostgreSQL is not installed: no initdb was found")
    started = Cluster()
    yield started
    started.remove()


def _new_database(request, folder):
    if request.param == "sqlite":
        return f"sqlite:///{folder / 'ogive.db'}"
    return request.getfixturevalue("cluster").new_database()


@pytest.fixture(params=DATABASES)
def database_url(request, tmp_path):
    """An empty database of each kind."""
    return _new_database(request, tmp_path)


@pytest.fixture
def sqlite_url(tmp_path):
    return f"sqlite:///{tmp_path / 'ogive.db'}"


def _local_server(*arguments, **settings):
    from tests.in_process import LocalServer  # numpy must not load before `tune_interpreter`

    return LocalServer(*arguments, **settings)


@pytest.fixture(scope="session")
def _shared_servers():
    servers = {}
    yield servers
    for one in servers.values():
        one.kill()


@pytest.fixture(params=DATABASES)
def server(request, _shared_servers, tmp_path_factory):
    """A server on each kind of database, shared by the tests: use series of your own."""
    if request.param not in _shared_servers:
        folder = tmp_path_factory.mktemp(request.param)
        _shared_servers[request.param] = _local_server(_new_database(request, folder), folder)
    return _shared_servers[request.param]


@pytest.fixture
def empty_server(_shared_servers, tmp_path_factory):
    """A server on SQLite with no series and no runs, at less cost than starting one."""
    if "empty" not in _shared_servers:
        folder = tmp_path_factory.mktemp("empty")
        _shared_servers["empty"] = _local_server(f"sqlite:///{folder / 'ogive.db'}", folder)
    server = _shared_servers["empty"]
    for series in server.get("/v1/series")["series"]:
        server.http.delete(f"/v1/series/{series['id']}").raise_for_status()
    assert (server.get("/v1/series")["series"], server.get("/v1/runs")["runs"]) == ([], [])
    return server


@pytest.fixture
def launched():
    """Servers and processes that are killed after the test."""
    processes = []
    yield processes
    for one in processes:
        one.kill()


@pytest.fixture
def serve(launched, tmp_path):
    """Starts a `LocalServer`, for a test that needs settings or a database of its own."""

    def launch(database_url, **settings):
        launched.append(_local_server(database_url, tmp_path, **settings))
        return launched[-1]

    return launch


@pytest.fixture
def serve_process(launched, tmp_path):
    """Starts `ogive serve`, which takes seconds: for signals, memory caps and the command."""

    def launch(database_url, *arguments, **settings):
        launched.append(Server(database_url, tmp_path, *arguments, **settings))
        return launched[-1]

    return launch


@pytest.fixture
def start_worker(launched, tmp_path):
    def launch(database_url, **settings):
        launched.append(Process(["worker"], database_url, tmp_path, **settings))
        return launched[-1]

    return launch
