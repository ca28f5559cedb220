"""Starts the kernel. With `--register`, tells the user's other installations of Jupyter about it instead."""

import json
import sys
import tempfile
from pathlib import Path

try:
    from ipykernel.kernelapp import IPKernelApp
    from jupyter_client.kernelspec import KernelSpecManager
except ImportError:
    sys.exit("the ssq kernel needs ipykernel: install the extra ssq-lang[jupyter]")

from ._kernel import SsqKernel


def register() -> None:
    """The wheel's own specification says just `python`, which Jupyter takes for the interpreter that runs Jupyter."""
    command = [sys.executable, "-m", "ssq.kernel", "-f", "{connection_file}"]
    with tempfile.TemporaryDirectory() as folder:
        specification = {"argv": command, "display_name": "ssq", "language": "ssq", "metadata": {"debugger": False}}
        Path(folder, "kernel.json").write_text(json.dumps(specification))
        print("registered the kernel in", KernelSpecManager().install_kernel_spec(folder, "ssq", user=True))


if sys.argv[1:] == ["--register"]:
    register()
else:
    IPKernelApp.launch_instance(kernel_class=SsqKernel)
