"""Runs source on a native thread, and passes on what it shows.

Python waits in short turns, without the GIL. A KeyboardInterrupt is raised between two turns, and like any other
exception it stops the work and keeps the bindings of the statements that have succeeded.
"""

import os
import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

from . import _native
from ._errors import Warning
from ._forks import require_process

# The longest that Python waits for ssq at a time, in seconds.
TURN = 0.02


class Progress(NamedTuple):
    """How many units of long work are done, and how many there are in all if that is known."""

    unit: str
    done: int
    total: int | None


class Shown(NamedTuple):
    """A statement's value in the forms that a notebook chooses from. The note says what is left out, if anything is."""

    text: str
    html: str
    latex: str | None
    note: str | None


class Listener:
    """Takes what a script shows. This one prints and warns as Python does; the kernel has its own."""

    # Whether `result` and `picture` are to be called.
    shows = False

    def text(self, text: str) -> None:
        print(text, end="")

    def warning(self, report: str) -> None:
        warnings.warn(report.removeprefix("warning: ").rstrip(), Warning, stacklevel=_level_of_caller())

    def result(self, shown: Shown) -> None:
        """An expression stood as a statement."""

    def picture(self, svg: str) -> None:
        """`draw` was called without a path."""

    def waiting(self, progress: Progress | None) -> None:
        """A turn has passed without a message."""


def _level_of_caller() -> int:
    """The stack level of the nearest code outside this package, so that a warning points at the user's line."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


def run(session: _native.Session, source: str, listener: Listener, name: str = "<ssq>") -> _native.Value | None:
    """Runs source, which errors will call `name`, and returns its last statement's value unless that was shown."""
    handlers: dict[str, Callable[[Any], None]] = {
        "text": listener.text,
        "warning": listener.warning,
        "shown": lambda forms: listener.result(Shown(*forms)),
        "picture": listener.picture,
    }
    process = os.getpid()
    job = session.start(name, source, listener.shows)
    try:
        while True:
            require_process(process, "the evaluation")
            kind, content = job.receive(TURN)
            if kind == "end":
                result: _native.Value | None = content
                return result
            if kind == "progress":
                listener.waiting(content and Progress(*content))
            else:
                handlers[kind](content)
                job.resume()
    finally:
        session.finish(job)
