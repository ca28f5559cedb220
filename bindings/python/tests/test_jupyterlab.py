"""The kernel in a real JupyterLab, which headless Chromium drives over the loopback interface.

`SSQ_BLESS=1` rewrites the screenshot in the manual.
"""

import json
import os
import secrets
import shutil
import subprocess
import time

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

CELLS = [
    "use PP(3)\nenumerate(20) |> filter(reg >= 13) |> select(ideal, reg, betti, tangent_dim)",
    "I = first(enumerate(20) |> filter(reg == 6) |> maximize(ngens))\nhilbert_series(I)\ndraw(I)",
    '[record(note = "<b>$x^2$</b>")]',
]

# One of each kind of value that is typeset, short and long.
FORMULAS = [
    "betti(I)",
    "betti(ideal(vars(PP(40))))",
    "2^200",
    "-(2^100)/3^100",
    "(z + 1/7)^25",
    "(1 - 2t)^30/(1-t)^4",
    "ideal(x0, x1, x2)^8",
    "GF(4)[alpha, β, a_b, c', é]",
]

# These hold a number that is too long for a line, so they are set without MathJax.
LONG_NUMBERS = ["3^1000", "10^100*z + 1"]

CELLS.append("\n".join(FORMULAS + LONG_NUMBERS))

QUIET_BROWSER = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture
def notebook_address(tmp_path):
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
    kernel = {"name": "ssq", "display_name": "ssq", "language": "ssq"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), tmp_path / "points.ipynb")
    runtime, token = tmp_path / ".runtime", secrets.token_hex()
    # The question about news would cover part of the notebook.
    settings = tmp_path / ".settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings"
    settings.parent.mkdir(parents=True)
    settings.write_text('{"fetchNews": "false"}')
    arguments = [
        *("jupyter", "lab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"),
        f"--ServerApp.root_dir={tmp_path}",
        f"--LabApp.user_settings_dir={tmp_path / '.settings'}",
        # These keep JupyterLab off the network.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    server = subprocess.Popen(
        arguments, env={**os.environ, "JUPYTER_RUNTIME_DIR": str(runtime), "JUPYTER_TOKEN": token}
    )
    try:
        # The server writes the page that leads to it after the file that describes it.
        while not list(runtime.glob("jpserver-*-open.html")):
            assert server.poll() is None
            time.sleep(0.1)
        port = json.loads(next(runtime.glob("jpserver-*.json")).read_text())["port"]
        yield f"http://127.0.0.1:{port}/lab/tree/points.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(timeout=60)


@pytest.fixture
def page(notebook_address):
    chromium = shutil.which("chromium")
    assert chromium, "the test needs chromium on the path"
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_BROWSER)
        page = browser.new_page(viewport={"width": 1000, "height": 2600})
        page.set_default_timeout(120_000)
        page.goto(notebook_address)
        expect(page.get_by_text("ssq | Idle")).to_be_visible()
        yield page
        browser.close()


def test_a_notebook_in_jupyterlab(page, project, tmp_path):
    cells = page.locator(".jp-CodeCell")
    page.keyboard.press("Control+b")
    for index in range(len(CELLS)):
        cells.nth(index).locator(".cm-content").click()
        page.keyboard.press("Shift+Enter")
        expect(cells.nth(index).locator(".jp-InputPrompt")).to_have_text(f"[{index + 1}]:")

    expect(cells.nth(0).locator("tbody tr")).to_have_count(10)
    expect(cells.nth(0)).to_contain_text("the first 10 of")
    expect(cells.nth(1).locator("mjx-container mjx-mfrac")).to_be_visible()
    expect(cells.nth(1).locator(".jp-RenderedSVG img")).to_be_visible()
    expect(cells.nth(2).locator("td")).to_have_text("<b>$x^2$</b>")
    results = cells.nth(3).locator(".jp-OutputArea-output")
    expect(results).to_have_count(len(FORMULAS + LONG_NUMBERS))
    for index in range(len(FORMULAS)):
        expect(results.nth(index).locator("mjx-container").last).to_be_visible()
    expect(results.nth(len(FORMULAS))).to_have_text(str(3**1000))
    assert results.evaluate_all("results => results.every(result => result.scrollWidth <= result.clientWidth)")
    cells.nth(3).screenshot(path=tmp_path / "formulas.png")
    # MathJax sets a command that it does not know in red, and reports no error.
    expect(page.locator("mjx-merror, mjx-container [style*=red]")).to_have_count(0)
    expect(page.locator(".jp-DebuggerBugButton[aria-disabled=false]")).to_have_count(0)
    cells.nth(0).scroll_into_view_if_needed()
    folder = project / "docs/images" if os.environ.get("SSQ_BLESS") else tmp_path
    bottom = cells.nth(2).bounding_box()["y"]
    page.screenshot(path=folder / "jupyterlab.png", clip={"x": 0, "y": 0, "width": 1000, "height": bottom})

    last = cells.nth(len(CELLS))
    last.locator(".cm-content").click()
    page.keyboard.type("enumera")
    page.keyboard.press("Tab")
    page.locator(".jp-Completer-item", has_text="enumerate").click()
    expect(last.locator(".cm-content")).to_have_text("enumerate")
    page.keyboard.press("Shift+Tab")
    expect(page.locator(".jp-Tooltip")).to_contain_text("Example, in PP(3)")
    page.screenshot(path=tmp_path / "help.png")

    page.keyboard.insert_text("(90) |> filter(tangent_dim < 0) |> count")
    last.locator(".cm-content").press("Control+Enter")
    expect(last.locator("progress")).to_be_visible()
    page.screenshot(path=tmp_path / "progress.png")
    page.locator('[data-command="notebook:interrupt-kernel"]').first.click()
    expect(last.locator(".jp-OutputArea")).to_contain_text("interrupted")
    expect(last.locator("progress")).to_have_count(0)
    # By now MathJax has had all the time that it could need to mistake the string for a formula.
    expect(cells.nth(2).locator("mjx-container")).to_have_count(0)
    page.screenshot(path=tmp_path / "interrupted.png")
