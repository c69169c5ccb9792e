"""Servers on loopback, and Chromium, for the tests that use real clients. OWLREV names the binary."""

import json
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, expect, sync_playwright

PREFIXES = """@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""

QUIET_CHROMIUM = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

expect.set_options(timeout=60_000)


class Servers:
    """Starts servers of Turtle statements, which it writes to kb.ttl in one folder."""

    def __init__(self, folder: Path, cleanup: ExitStack) -> None:
        """Leave the stopping of the servers to `cleanup`."""
        self.folder = folder
        self.binary = Path(os.environ["OWLREV"]).resolve()
        self._cleanup = cleanup

    def start(self, statements: str, token: str | None = None) -> str:
        """Give the URL of a new server."""
        (self.folder / "kb.ttl").write_text(PREFIXES + statements, encoding="utf-8")
        return self.serve("kb.ttl", token=token)

    def serve(self, *arguments: str, token: str | None = None) -> str:
        """Give the URL of a new server of files that are in the folder."""
        command = [str(self.binary), "serve", *arguments, "--bind", "127.0.0.1:0", "--json"]
        environment = {"OWLREV_TOKEN": token} if token else {}
        process = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=subprocess.PIPE)
        self._cleanup.enter_context(process)
        self._cleanup.callback(process.kill)
        assert process.stdout
        return str(json.loads(process.stdout.readline())["url"])


@pytest.fixture
def servers(tmp_path: Path) -> Iterator[Servers]:
    """Stop the servers of a test when it ends."""
    with ExitStack() as cleanup:
        yield Servers(tmp_path, cleanup)


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    """Start the Chromium that is on the PATH, or the Firefox that FIREFOX names."""
    with sync_playwright() as playwright:
        if firefox := os.environ.get("FIREFOX"):
            yield playwright.firefox.launch(channel="moz-firefox", executable_path=firefox)
            return
        executable = shutil.which("chromium") or shutil.which("chromium-browser")
        assert executable, "these tests need chromium on the PATH"
        yield playwright.chromium.launch(executable_path=executable, args=QUIET_CHROMIUM)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """Open a page, which fails the test if a script throws, breaks the security policy or opens a dialog."""
    faults: list[str] = []
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        opened = context.new_page()
        opened.set_default_timeout(60_000)
        opened.on("pageerror", lambda error: faults.append(str(error)))
        opened.on("dialog", lambda dialog: faults.append(dialog.message))
        opened.on("console", lambda line: faults.append(line.text) if "Security Policy" in line.text else None)
        yield opened
    assert not faults
