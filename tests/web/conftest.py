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
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# Each new window would spend a second on loading the address bar's pop-ups. This replaces
# Playwright's own list, of which PaintHolding matters here: it swallows clicks on a new page.
_NO_POPUPS = "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,PaintHolding"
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
        arguments = [*_NO_BACKGROUND_TRAFFIC, _NO_POPUPS]
        launched = playwright.chromium.launch(executable_path=program, args=arguments)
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
    def watch(request):
        if urlsplit(request.url).hostname not in ("127.0.0.1", None):
            complaints.append(f"request for {request.url}")

    def hear(message):
        if message.type in ("error", "warning", "trace"):
            complaints.append(message.text)

    context = browser.new_context(base_url=demo.url, locale="en-GB")
    context.set_default_timeout(_PATIENCE_MILLISECONDS)
    context.on("request", watch)  # routing them would turn the browser's cache off
    opened = context.new_page()
    opened.on("console", hear)
    opened.on("pageerror", lambda error: complaints.append(str(error)))
    yield opened
    context.close()
