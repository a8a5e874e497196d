"""The system's Chromium, driven by Playwright."""

import shutil
from contextlib import contextmanager

from tests.support.requirements import missing

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@contextmanager
def chromium():
    # Imported here, since most test runs never need it.
    from playwright.sync_api import expect, sync_playwright

    program = next(filter(None, map(shutil.which, _NAMES)), None) or missing("Chromium on the PATH")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()
