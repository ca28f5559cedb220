"""Answers Jupyter's requests with one ssq session."""

import re
from typing import Any

from ipykernel.kernelbase import Kernel

from .. import _native
from .._errors import Error
from .._session import Session
from . import _editing
from ._cell import Cell

Reply = dict[str, Any]

# A cell that asks for help, as the prompt's `?NAME` and `:help NAME` do.
_HELP_REQUEST = re.compile(r"\?\s*(\w+)|(\w+)\s*\?|:help\s+(\w+)")


class SsqKernel(Kernel):
    implementation = "ssq"
    implementation_version = _native.VERSION
    banner = f"ssq {_native.VERSION}: a query language for strongly stable monomial ideals"
    language_info = {  # noqa: RUF012
        "name": "ssq",
        "version": _native.VERSION,
        "mimetype": "text/x-ssq",
        "file_extension": ".ssq",
        # Editors have no mode for ssq. Python's has the same comments, strings and comprehensions.
        "codemirror_mode": "python",
        "pygments_lexer": "python",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)  # type: ignore[no-untyped-call]
        self._ssq = Session()

    @property
    def kernel_info(self) -> Reply:
        """ipykernel would offer Python's debugger, and subshells, which would only wait for the one session."""
        return {**super().kernel_info, "debugger": False, "supported_features": []}

    async def do_execute(self, code: str, silent: bool, *_: Any, **__: Any) -> Reply:
        def send(message_type: str, content: Reply) -> None:
            if not silent:
                self.send_response(self.iopub_socket, message_type, content)  # type: ignore[no-untyped-call]

        reply: Reply = {"execution_count": self.execution_count}
        try:
            with Cell(self.execution_count, send) as cell:
                self._run(code, cell)
        except Error as error:
            failure = {"ename": "Error", "evalue": error.message, "traceback": f"error: {error}".split("\n")}
        except KeyboardInterrupt:
            failure = {"ename": "KeyboardInterrupt", "evalue": "", "traceback": ["interrupted"]}
        except Exception as error:
            # Without a reply, the notebook would wait for this cell for ever.
            name = type(error).__name__
            failure = {"ename": name, "evalue": str(error), "traceback": [f"error: {name}: {error}"]}
        else:
            return reply | {"status": "ok", "payload": [], "user_expressions": {}}
        send("error", failure)
        return reply | {"status": "error"} | failure

    def _run(self, code: str, cell: Cell) -> None:
        if request := _HELP_REQUEST.fullmatch(code.strip()):
            cell.text(_editing.help_text(self._ssq, request[1] or request[2] or request[3]))
            return
        if code.lstrip().startswith("|>"):
            code = "ans " + code.lstrip()
        self._ssq._evaluate(code, {}, cell, f"In[{self.execution_count}]")

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        start, matches = _editing.completions(self._ssq, code[:cursor_pos])
        return {"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": cursor_pos, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Reply:
        text = _editing.help_at(self._ssq, code, cursor_pos)
        data = {} if text is None else {"text/plain": text}
        return {"status": "ok", "found": text is not None, "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        if _native.is_unfinished(code) and not code.endswith("\n\n"):
            return {"status": "incomplete", "indent": "  "}
        return {"status": "complete"}
