"""Lets one thread at a time into the library.

SystemC can only simulate for one anyway. Waiting here rather than at its mutex means that Ctrl-C ends the wait, and
that no process is forked while another thread holds a lock of the library's.
"""

import atexit
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from . import _native

turn = threading.RLock()
_exiting = threading.Event()


def check() -> None:
    """The library calls this as it works. A daemon thread must leave it before the interpreter is torn down."""
    if _exiting.is_set() and threading.current_thread() is not threading.main_thread():
        raise SystemExit


@contextmanager
def turn_given_up() -> Iterator[None]:
    """For a thread that has the turn, while it waits for others that may need it."""
    turn.release()
    try:
        yield
    finally:
        turn.acquire()


def _before_exit() -> None:
    _exiting.set()
    turn.acquire()


def _before_fork() -> None:
    turn.acquire()
    _native.end_idle_threads()  # OpenMP would wait for them in the child, where they do not exist.


atexit.register(_before_exit)
os.register_at_fork(before=_before_fork, after_in_parent=turn.release, after_in_child=turn.release)
