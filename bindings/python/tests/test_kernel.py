"""The kernel, as a client of Jupyter's protocol sees it. Nothing here registers it: the install has."""

import json
import os
import subprocess
import sys
from typing import ClassVar
from xml.etree import ElementTree

import jupyter_kernel_test
import nbclient
import nbformat
import pytest
from jupyter_client.manager import start_new_kernel


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = "ssq"
    language_name = "ssq"
    file_extension = ".ssq"
    code_hello_world = 'print("hello, world")'
    code_stderr = "n = count(filter([1], 2 > 1))"
    code_generate_error = "1/0"
    code_inspect_sample = "enumerate"
    completion_samples: ClassVar = [{"text": "enumera", "matches": {"enumerate"}}]
    complete_code_samples: ClassVar = ["1 + 1", "f(x) = x"]
    incomplete_code_samples: ClassVar = ["[1,", "x |>"]
    code_execute_result: ClassVar = [
        {"code": "count(enumerate(100, PP(3)))", "result": "2861893491"},
        {"code": "3z + 1", "mime": "text/latex", "result": "$3z+1$"},
    ]
    code_display_data: ClassVar = [{"code": "draw(lexideal(3, PP(2)))", "mime": "image/svg+xml"}]


@pytest.fixture(scope="module")
def kernel():
    manager, client = start_new_kernel(kernel_name="ssq", startup_timeout=120)
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel()


def execute(kernel, code, hook=lambda kind, content: None):
    """The messages that a cell shows, but for those of the progress bar."""
    messages = []

    def collect(message):
        kind, content = message["msg_type"], message["content"]
        hook(kind, content)
        if kind not in ("status", "execute_input") and "transient" not in content:
            messages.append(content)

    kernel[1].execute_interactive(code, output_hook=collect, timeout=120, stop_on_error=False)
    return messages


def shown(kernel, code):
    (message,) = execute(kernel, code)
    return message["data"]


def cells(markup):
    table = markup[: markup.index("</table>") + len("</table>")].replace("\N{HAIR SPACE}", "*")
    return [["".join(cell.itertext()) for cell in row] for row in ElementTree.fromstring(table).iter("tr")]


def test_a_family_is_a_table(kernel):
    data = shown(kernel, "enumerate(3z + 1, PP(3))")
    assert cells(data["text/html"])[:2] == [["ideal", "reg", "betti"], ["(x02, x0*x1, x12)", "2", "[3, 2]"]]
    assert "<i>x</i><sub>0</sub><sup>2</sup>" in data["text/html"]
    assert "ideal(x0, x1^4, x1^3*x2)" in data["text/plain"]
    assert "the first" not in data["text/html"]


@pytest.mark.parametrize(
    ("code", "note"),
    [
        ("enumerate(12, PP(3)) |> select(reg)", "the first 10 of 44;"),
        ("enumerate(1000, PP(3)) |> filter(tangent_dim > 0)", "the first 10 of more;"),
    ],
)
def test_a_long_table_shows_its_first_rows(kernel, code, note):
    data = shown(kernel, code)
    assert data["text/html"].count("<tr>") == 11
    assert note in data["text/html"]
    assert note in data["text/plain"]


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("[]", "[]"),
        ("{1, 2}", "{1, 2}"),
        ("[1, true, 1/2, z, PP(1)]", "[1, true, 1/2, z, QQ[x0,x1]]"),
        ("1..1000", ", 100, ...]\nthe first 100 of 1000;"),
        ("[10^5000]", "0" * 5000),
        ("use PP(1); [ideal(0), ideal(x1)]", "ideal(x1)"),
        ("record(S = enumerate(100, PP(3)))", "enumerate(100"),
        ("n -> n + 1", "-> n + 1"),
        ("[n -> n + 1]", "-> n + 1"),
    ],
)
def test_every_kind_of_value_shows(kernel, code, text):
    assert text in shown(kernel, code)["text/plain"]


def test_strings_stay_text(kernel):
    words = "<b>$x$</b> & \\\\(y\\\\)"
    assert shown(kernel, f'"{words}"').keys() == {"text/plain"}
    markup = shown(kernel, f'[record("{words}" = "{words}")]')["text/html"]
    assert cells(markup) == [[words.replace("\\\\", "\\")]] * 2


def test_output_keeps_its_order_and_an_error_ends_the_cell(kernel):
    first, second, third, error = execute(kernel, 'print("a"); 2; draw(lexideal(3, PP(2))); kept = 3; 1/0; print("b")')
    assert (first["text"], second["data"]["text/plain"]) == ("a\n", "2")
    assert ElementTree.fromstring(third["data"]["image/svg+xml"]).tag.endswith("svg")
    assert error["evalue"] == "division by zero"
    assert any("^^^" in line for line in error["traceback"])
    execute(kernel, "[kept, 4]")
    assert shown(kernel, "|> sum")["text/plain"] == "7"


@pytest.mark.parametrize("ending", ["", " |> count"])
def test_long_work_shows_progress_and_can_be_interrupted(kernel, ending):
    bars = []

    def interrupt_at_the_bar(kind, content):
        if "transient" in content:
            bars.append(content["data"])
            if sum("ideals" in bar.get("text/plain", "") for bar in bars) == 2 and "ideals" in str(bars[-1]):
                kernel[0].interrupt_kernel()

    code = f"before = 5; enumerate(1000, PP(3)) |> filter(tangent_dim < 0){ending}"
    (error,) = execute(kernel, code, interrupt_at_the_bar)
    assert error["ename"] == "KeyboardInterrupt"
    assert "<progress" in bars[0]["text/html"]
    assert bars[-1] == {}
    assert shown(kernel, "before")["text/plain"] == "5"


def test_completion(kernel, project):
    def complete(code):
        content = kernel[1].complete(code, reply=True, timeout=60)["content"]
        return [code[: content["cursor_start"]] + match for match in content["matches"]]

    execute(kernel, "use QQ[alpha, beta]; my_name = 1")
    assert complete("3my_") == ["3my_name"]
    assert complete('f("😀", alp') == ['f("😀", alpha']
    assert complete(f'load("{project}/READ') == [f'load("{project}/README.md']


def test_no_debugger_is_offered(kernel):
    info = kernel[1].kernel_info(reply=True, timeout=60)["content"]
    assert not info["debugger"]
    assert "debugger" not in info["supported_features"]
    assert not kernel[0].kernel_spec.metadata["debugger"]


def test_help(kernel):
    def inspect(code):
        return kernel[1].inspect(code, reply=True, timeout=60)["content"]["data"].get("text/plain", "")

    execute(kernel, "mine = 3z")
    assert inspect("count(S) + enumerate").startswith("enumerate(p")
    assert inspect('take(sort(S, ")"), ').startswith("take(S, k)")
    assert inspect("mine") == "mine = 3*z\n"
    assert inspect("nothing") == ""
    assert execute(kernel, "?take")[0]["text"].startswith("take(S, k)")


def results(notebook):
    """What a notebook shows, apart from any progress bars that it needed."""
    return [[output for output in cell.get("outputs", []) if output.get("data", True)] for cell in notebook.cells]


def test_the_tutorial_runs(project, tmp_path):
    """`SSQ_BLESS=1` writes the new outputs into the notebook."""
    path = project / "bindings/python/tutorial.ipynb"
    notebook = nbformat.read(path, as_version=4)
    stored = results(notebook)
    nbclient.NotebookClient(notebook, timeout=120, record_timing=False).execute(cwd=tmp_path)
    for cell, outputs in zip(notebook.cells, results(notebook), strict=True):
        if cell.cell_type == "code":
            cell.outputs = outputs
    if os.environ.get("SSQ_BLESS"):
        nbformat.write(notebook, path)
        return

    def texts(shown):
        return [output.get("text") or output["data"]["text/plain"] for outputs in shown for output in outputs]

    assert texts(results(notebook)) == texts(stored)
    assert len(texts(stored)) > 8


def test_it_can_be_registered_for_another_jupyter(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    subprocess.run([sys.executable, "-m", "ssq.kernel", "--register"], check=True)
    assert json.loads((tmp_path / "kernels/ssq/kernel.json").read_text())["argv"][0] == sys.executable
