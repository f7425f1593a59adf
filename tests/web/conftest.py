import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.in_process import LocalServer

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_NO_BACKGROUND_TRAFFIC = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
_PATIENCE_MILLISECONDS = 45_000


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo, shared by the tests: add series of your own, and change no others."""
    folder = tmp_path_factory.mktemp("demo")
    server = LocalServer(f"sqlite:///{folder / 'ogive.db'}", folder, demo=True)
    yield server
    server.kill()


# Not for the session: while Playwright is open, its event loop is in the way of any other.
@pytest.fixture(scope="module")
def browser():
    if not (program := next(filter(None, map(shutil.which, _BROWSERS)), None)):
        pytest.skip(f"no browser was found on PATH: {', '.join(_BROWSERS)}")
    expect.set_options(timeout=_PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=_NO_BACKGROUND_TRAFFIC)
        yield launched
        launched.close()


@pytest.fixture
def complaints():
    """Console errors and warnings, and requests off the host. A test removes those it expects."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def page(browser, demo, complaints):
    def keep_on_host(route):
        complaints.append(f"request for {route.request.url}")
        route.abort()

    def hear(message):
        if message.type in ("error", "warning", "trace"):
            complaints.append(message.text)

    context = browser.new_context(base_url=demo.url, locale="en-GB")
    context.set_default_timeout(_PATIENCE_MILLISECONDS)
    context.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), keep_on_host)
    opened = context.new_page()
    opened.on("console", hear)
    opened.on("pageerror", lambda error: complaints.append(str(error)))
    yield opened
    context.close()
