"""JupyterLab as a student meets it: open a chapter, run it, move a slider."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[1]
BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), ""
)
PATIENCE = 120_000  # milliseconds

pytestmark = pytest.mark.skipif(
    not BROWSER and not os.environ.get("REQUIRE_BROWSER"),
    reason="no chromium or google-chrome on the PATH; install one to run the browser test",
)


@contextmanager
def jupyterlab(folder):
    """Serve a copy of the course, so that autosave cannot touch the real one."""
    notebooks = shutil.copytree(ROOT / "notebooks", folder / "notebooks")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = [
        "--no-browser",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--LabApp.news_url=None",  # this and the next two would go online
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = ["make", "lab", f"NOTEBOOKS={notebooks}", f"ARGS={' '.join(options)}"]
    if Path(sys.prefix).resolve() != (ROOT / ".venv").resolve():  # conda, say
        command = [sys.executable, "-m", "jupyterlab", "--allow-root", notebooks, *options]
    private = {f"JUPYTER_{name}_DIR": str(folder / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    environment = os.environ | private | {"JUPYTER_TOKEN": token}
    server = subprocess.Popen(command, cwd=ROOT, env=environment, start_new_session=True)
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while not list((folder / "RUNTIME").glob("jpserver-*.json")):
            assert server.poll() is None, "JupyterLab stopped"
            assert time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.2)
        yield lambda name: f"http://127.0.0.1:{port}/lab/tree/{name}?token={token}&reset"
    finally:
        if server.poll() is None:
            os.killpg(server.pid, signal.SIGTERM)
        server.wait(60)


def test_run_a_chapter_and_move_its_slider(tmp_path):
    with jupyterlab(tmp_path) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        # Tall, because JupyterLab draws only the cells in view.
        page = browser.new_page(viewport={"width": 1300, "height": 7000})
        page.set_default_timeout(PATIENCE)
        page.goto(address("01_smooth_and_rough.ipynb"))

        stored_picture = page.locator(".jp-CodeCell", has_text="def floods").locator("img")
        expect(stored_picture).to_be_visible(timeout=PATIENCE)
        expect(page.locator("mjx-container").first).to_be_visible(timeout=PATIENCE)
        expect(page.locator("mjx-merror")).to_have_count(0)

        page.get_by_text("| Idle").wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
        figure = page.locator("img.widget-image")
        page.wait_for_function("document.querySelector('img.widget-image')?.naturalWidth > 0")
        before = figure.screenshot()
        source = figure.get_attribute("src")

        page.locator(".noUi-base").click(position={"x": 5, "y": 2})
        expect(page.locator(".widget-readout")).not_to_have_text("0.95")
        expect(figure).not_to_have_attribute("src", source, timeout=PATIENCE)
        assert figure.screenshot() != before
        expect(page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)
