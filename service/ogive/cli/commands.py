"""The commands and their options. Each imports what it needs, so that `--help` is quick."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import quote

import typer
from pydantic import ValidationError

from ogive import __version__
from ogive.cli import chap
from ogive.cli.read_options import with_read_options
from ogive.errors import InvalidInput
from ogive.settings import Settings

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
keys_app = typer.Typer(no_args_is_help=True, help="Create, list and revoke API keys.")
app.add_typer(keys_app, name="keys")
app.add_typer(chap.app, name="chap")

Kind = Literal["cumulative", "incident", "level"]
File = Annotated[Path, typer.Argument(exists=True, dir_okay=False, allow_dash=True)]
WorkerCount = Annotated[int | None, typer.Option(min=0, help="Processes that execute runs.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
AllowFuture = Annotated[
    bool, typer.Option("--allow-future", help="Take counts for periods that have not ended.")
]
Url = Annotated[str, typer.Option(envvar="OGIVE_URL")]
Key = Annotated[str | None, typer.Option(envvar="OGIVE_API_KEY")]
Retries = Annotated[int, typer.Option(min=0, help="After an outage.")]

_LOCAL = "http://127.0.0.1:8000"


def _settings(**given: object) -> Settings:
    overrides: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    try:
        return Settings(**overrides)
    except ValidationError as error:
        causes = [f"OGIVE_{str(one['loc'][0]).upper()}: {one['msg']}." for one in error.errors()]
        raise InvalidInput("invalid_setting.values", causes=causes) from error


def _print_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def ogive(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", callback=_print_version)] = False,
) -> None:
    """Fit growth curves to running totals, and forecast them. Settings are OGIVE_* variables."""
    from ogive.cli.environment import warn_of_unknown_variables
    from ogive.logs import configure_logging

    if context.invoked_subcommand in ("serve", "worker"):
        configure_logging("warning")
    warn_of_unknown_variables(context.command)


@app.command()
def serve(
    host: Annotated[str | None, typer.Option(help="By default 127.0.0.1.")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="By default 8000.")] = None,
    workers: WorkerCount = None,
    demo: Annotated[
        bool, typer.Option("--demo", help="Serve the examples, from ogive-demo.db.")
    ] = False,
) -> None:
    """Migrate the database, then answer HTTP and execute runs."""
    from ogive import app as service
    from ogive.jobs.backend import Backend
    from ogive.logs import configure_logging

    def announce(backend: Backend, url: str) -> None:
        if demo:
            from ogive.cli.demo import load

            load(backend)
        print(f"Ogive is at {url}/ and its API is described at {url}/docs", flush=True)

    database_url = "sqlite:///ogive-demo.db" if demo else None
    settings = _settings(host=host, port=port, workers=workers, database_url=database_url)
    if demo and "log_level" not in settings.model_fields_set:
        settings = settings.model_copy(update={"log_level": "warning"})
    configure_logging(settings.log_level)
    service.serve(settings, announce)


@app.command()
def worker(workers: Annotated[int, typer.Option(min=1, help="Processes.")] = 1) -> None:
    """Execute runs, without answering HTTP."""
    from ogive import app as service
    from ogive.logs import configure_logging

    settings = _settings(workers=workers)
    configure_logging(settings.log_level)
    service.work(settings)


@app.command()
def migrate(
    check: Annotated[bool, typer.Option("--check", help="Only fail if it is needed.")] = False,
) -> None:
    """Create or upgrade the database's schema, and the queue's. Safe to start twice at once."""
    from ogive.cli.administration import check_schema, migrated

    (check_schema if check else migrated)(_settings())


@app.command()
def backup(
    target: Annotated[Path | None, typer.Argument(help="By default, named for the time.")] = None,
) -> None:
    """Copy a live SQLite database to a new file, and print its name."""
    from ogive.cli.administration import write_backup

    print(write_backup(_settings(), target))


@app.command()
def copy(
    source: Annotated[str, typer.Argument(help="A database's URL, as in OGIVE_DATABASE_URL.")],
    target: Annotated[str, typer.Argument(help="The URL of a new or empty one.")],
) -> None:
    """Copy everything from SQLite to PostgreSQL or back, and verify it. Stop the service first.

    It takes one transaction, and queued runs stay queued.
    """
    from ogive.cli.administration import copy_database

    copy_database(source, target)


@app.command("compile")
def compile_() -> None:
    """Compile the numerical kernels now, so that no later start has to."""
    from ogive.jobs.workers.compiling import load_kernels

    load_kernels()


@keys_app.command("create")
def create_key(
    scope: Annotated[Literal["read", "write", "admin"], typer.Option()],
    name: Annotated[str | None, typer.Option(help="Whose it is.")] = None,
    expires: Annotated[str | None, typer.Option(help="Its last day (UTC), or a time.")] = None,
    prefix: Annotated[str | None, typer.Option(help="Only for ids that start so.")] = None,
) -> None:
    """Print a new key, once. From the first key on, every route with data needs one."""
    from ogive.cli.administration import new_key

    print(new_key(_settings(), scope, name, expires, prefix))


@keys_app.command("list")
def list_keys() -> None:
    """Show the keys' ids and scopes. The keys themselves are not stored."""
    from ogive.cli.administration import show_keys

    show_keys(_settings())


@keys_app.command("revoke")
def revoke_key(key: Annotated[str, typer.Argument(help="Its id, or the key.")]) -> None:
    """Refuse a key from the next request on."""
    from ogive.cli.administration import withdraw_key

    withdraw_key(_settings(), key)


@app.command()
@with_read_options
def push(
    file: File,
    read_options: dict[str, Any],
    series: Annotated[str | None, typer.Option(help="One series' id; else an import.")] = None,
    kind: Annotated[Kind | None, typer.Option(help="Needed for new series.")] = None,
    prefix: Annotated[str | None, typer.Option(help="Before each id of an import.")] = None,
    tag: Annotated[list[str] | None, typer.Option(help="For an import's new series.")] = None,
    dated_by: Annotated[str | None, typer.Option(help="For new series: start or end.")] = None,
    measure: Annotated[str | None, typer.Option(help="For new series, such as percent.")] = None,
    ceiling: Annotated[float | None, typer.Option(help="For new series.")] = None,
    url: Url = _LOCAL,
    key: Key = None,
    retries: Retries = 5,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print, and store nothing.")] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Withdraw dates in its span that the file lacks.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail, storing nothing, on a warning or a new series.")
    ] = False,
    allow_future: AllowFuture = False,
    as_json: AsJson = False,
) -> None:
    """Send a file to a running service. Warnings and new series go to standard error.

    The status is 0 even with warnings, and 1 if the file is refused. `--strict` refuses new
    series, so send the first file without it.
    """
    from ogive.cli.push import remarks, send

    flags = {"replace": replace, "strict": strict, "allow_future": allow_future}
    query = read_options | {"kind": kind, "prefix": prefix, "tag": tag, "dry_run": dry_run}
    query |= {"dated_by": dated_by, "measure": measure, "ceiling": ceiling}
    query |= {name: True for name, is_set in flags.items() if is_set}
    route = f"series/{quote(series, safe='')}/observations" if series else "imports"
    reply = send(route, _contents(file), query, url=url, key=key, retries=retries)
    for line in remarks(reply):
        print(line, file=sys.stderr)
    if dry_run or as_json:
        print(json.dumps(reply, indent=2))


@app.command()
def sample() -> None:
    """Print a file to try: simulated weekly counts of 30 districts, up to last Saturday."""
    from ogive.cli.simulated import country_file
    from ogive.series.timing import current_day

    print(*country_file(current_day()), sep="\n")


@app.command()
def restore(
    series: Annotated[str | None, typer.Option(help="A series' id.")] = None,
    revision: Annotated[int | None, typer.Option(min=0, help="Its revision to bring back.")] = None,
    import_id: Annotated[str | None, typer.Option("--import", help="An import to undo.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Undo later changes too.")] = False,
    url: Url = _LOCAL,
    key: Key = None,
    retries: Retries = 5,
) -> None:
    """Undo a bad push: bring back a revision of one series, or what an import changed."""
    from ogive.cli.push import send

    if import_id and series is None and revision is None:
        route, query = f"imports/{quote(import_id, safe='')}/undo", {"force": force}
    elif series and revision is not None and import_id is None:
        route, query = f"series/{quote(series, safe='')}/revisions/{revision}/restore", {}
    else:
        raise InvalidInput("invalid_request.restore_what")
    reply = send(route, b"", query, url=url, key=key, retries=retries)
    for one in reply.get("series", [reply]):
        print(f"{one['id']}: revision {one['revision']}, {one['points']} points")


@app.command()
@with_read_options
def fit(
    file: File,
    read_options: dict[str, Any],
    kind: Annotated[Kind, typer.Option(help="Running totals, new counts, or a stock.")],
    run: Annotated[str | None, typer.Option(help="The kind of run; by default fit.")] = None,
    model: Annotated[list[str] | None, typer.Option(help="Repeatable.")] = None,
    start: Annotated[str | None, typer.Option(help="First date or t.")] = None,
    end: Annotated[str | None, typer.Option(help="Last date or t.")] = None,
    horizon: int | None = None,
    request: Annotated[str, typer.Option(help="Further fields of the run, as JSON.")] = "{}",
    deflator: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="A price index, for trend.")
    ] = None,
    table: Annotated[list[str] | None, typer.Option(help="Print only these.")] = None,
    allow_future: AllowFuture = False,
    as_json: AsJson = False,
) -> None:
    """Analyse a file here, with no server and no database."""
    from ogive.cli import fit as local
    from ogive.jobs.workers.compiling import compiling_announced

    flags = {"kind": run, "models": model, "start": start, "end": end, "horizon": horizon}
    context = local.read_series(file.name, _contents(file), kind, read_options, allow_future)
    related = {}
    if deflator:
        prices = local.read_series("deflator", deflator.read_bytes(), "level", {}, allow_future)
        related["deflator"] = prices.series
    with compiling_announced():
        report = local.run(context, local.build_request(request, flags, related), related)
    local.show(report, only=table or [], as_json=as_json)


def _contents(file: Path) -> bytes:
    return typer.get_binary_stream("stdin").read() if str(file) == "-" else file.read_bytes()
