"""A chapter run in JupyterLab: its sliders are live widgets."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

BOOK = Path(__file__).parents[2] / "book"


@pytest.fixture
def lab(tmp_path):
    """The address of the friction chapter, in a server that works on a copy."""
    shutil.copytree(BOOK / "support", tmp_path / "support")
    shutil.copy(BOOK / "friction.ipynb", tmp_path)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, log = secrets.token_hex(), tmp_path / "server.log"
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--ServerApp.port_retries=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    private = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR")
    env = os.environ | dict.fromkeys(private, str(tmp_path / "settings"))
    with log.open("w") as stream:
        command = [sys.executable, "-m", "jupyterlab", *options]
        server = subprocess.Popen(command, cwd=tmp_path, env=env, stdout=stream, stderr=stream)
    try:
        for _ in range(600):
            if "is running at" in log.read_text() or server.poll() is not None:
                break
            time.sleep(0.1)
        assert "is running at" in log.read_text(), log.read_text()
        yield f"http://127.0.0.1:{port}/lab/tree/friction.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(60)


def test_sliders_are_live(page, lab):
    page.set_default_timeout(180_000)
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    page.evaluate(
        """async () => {
            await jupyterapp.commands.execute("notebook:run-all-cells");
            const notebook = jupyterapp.shell.currentWidget.content;
            const cell = notebook.widgets.findIndex(
                cell => cell.model.sharedModel.source.includes("def figure_3(")
            );
            await notebook.scrollToItem(cell, "start");
        }"""
    )
    box = page.locator(".widget-vbox", has_text="Fig. 3, recomputed")
    image = box.locator("img").first
    for handle in (box.locator(".noUi-handle").nth(i) for i in range(2)):
        before = image.get_attribute("src")
        handle.press("ArrowLeft")
        expect(image).not_to_have_attribute("src", before, timeout=60_000)
    assert page.locator(".jp-RenderedText[data-mime-type*='stderr']").count() == 0
