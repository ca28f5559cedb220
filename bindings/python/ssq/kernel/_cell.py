"""The output of one cell: results, printed text, pictures, warnings and the progress bar."""

import html
import time
import uuid
from collections.abc import Callable
from typing import Any

from .._running import Listener, Progress, Shown

# The bar appears once the cell has shown nothing for this many seconds, and is then redrawn at this interval.
_PATIENCE = 0.5
_REDRAW = 0.2

# Printed text is sent at most at this interval, because Jupyter drops the messages of a kernel that floods it.
_FLUSH = 0.05


class Cell(Listener):
    """Sends what a script shows to the notebook. Leaving its `with` block takes the progress bar away."""

    shows = True

    def __init__(self, count: int, send: Callable[[str, dict[str, Any]], None]) -> None:
        self._count = count
        self._send = send
        self._unsent: list[str] = []
        self._flushed_at = time.monotonic()
        self._bar_due_at = time.monotonic() + _PATIENCE
        self._bar_id: str | None = None

    def __enter__(self) -> "Cell":
        return self

    def __exit__(self, *_: object) -> None:
        self._flush()
        self._remove_bar()

    def text(self, text: str) -> None:
        self._unsent.append(text)
        if time.monotonic() > self._flushed_at + _FLUSH:
            self._flush()

    def warning(self, report: str) -> None:
        self._show("stream", {"name": "stderr", "text": report})

    def result(self, shown: Shown) -> None:
        data = {"text/plain": shown.text}
        if shown.latex:
            data["text/latex"] = shown.latex
        elif not shown.html.startswith("<pre"):
            data["text/html"] = shown.html
        if shown.note:
            note = f"{shown.note}; print(ans) shows them all"
            data["text/plain"] += f"\n{note}"
            data["text/html"] += f"<p><small>{note}</small></p>"
        self._show("execute_result", {"execution_count": self._count, "data": data, "metadata": {}})

    def picture(self, svg: str) -> None:
        data = {"image/svg+xml": svg, "text/plain": "<a picture>"}
        self._show("display_data", {"data": data, "metadata": {}})

    def waiting(self, progress: Progress | None) -> None:
        self._flush()
        if time.monotonic() < self._bar_due_at:
            return
        self._bar_due_at = time.monotonic() + _REDRAW
        message_type = "update_display_data" if self._bar_id else "display_data"
        self._bar_id = self._bar_id or uuid.uuid4().hex
        self._send_bar(message_type, _bar(progress))

    def _flush(self) -> None:
        text = "".join(self._unsent)
        self._unsent.clear()
        self._flushed_at = time.monotonic()
        if text:
            self._send("stream", {"name": "stdout", "text": text})

    def _show(self, message_type: str, content: dict[str, Any]) -> None:
        self._flush()
        self._remove_bar()
        self._send(message_type, content)

    def _remove_bar(self) -> None:
        """Jupyter cannot delete one output, so the bar becomes an empty one."""
        if self._bar_id:
            self._send_bar("update_display_data", {})
        self._bar_id = None
        self._bar_due_at = time.monotonic() + _PATIENCE

    def _send_bar(self, message_type: str, data: dict[str, str]) -> None:
        self._send(message_type, {"data": data, "metadata": {}, "transient": {"display_id": self._bar_id}})


def _bar(progress: Progress | None) -> dict[str, str]:
    if progress is None:
        words, attributes = "working", ""
    elif progress.total is None:
        words, attributes = f"{progress.done:,} {progress.unit}", ""
    else:
        words = f"{progress.done:,} of {progress.total:,} {progress.unit}"
        attributes = f' value="{progress.done}" max="{progress.total}"'
    return {"text/plain": words, "text/html": f"<progress{attributes}></progress> {html.escape(words)}"}
