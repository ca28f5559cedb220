"""A forked process has only the thread that forked. Waiting there for any other would never end, so it is an error."""

import os
import threading
import weakref

from ._errors import Error


def require_process(process: int, work: str) -> None:
    """Fails unless this is still the process in which the work, and so its thread, was started."""
    if os.getpid() != process:
        raise Error(f"{work} began before this process was forked, and cannot go on here: start it again")


class SessionLock:
    """Makes threads take turns with a session."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._is_abandoned = False
        _LOCKS.add(self)

    def __enter__(self) -> None:
        if self._is_abandoned:
            raise Error("another thread was using this session when the process was forked: make a new session here")
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def after_fork(self) -> None:
        if self._lock.acquire(blocking=False):
            self._lock.release()
        else:
            self._is_abandoned = True


_LOCKS: weakref.WeakSet[SessionLock] = weakref.WeakSet()


def _after_fork() -> None:
    for lock in list(_LOCKS):
        lock.after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
