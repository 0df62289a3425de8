"""Ending every process that a script has started, when the script is told to stop.

A signal to the launcher is not enough: it may exit before its ranks, or hang. Nor is one to a
process group, since mpirun gives each rank its own. So the script adopts the orphans among its
descendants, and ends its children until it has none. They stay in the script's process group, where
a terminal's Ctrl-Z and a KILL of the whole group still reach them.
"""

import ctypes
import os
import signal
import time
from contextlib import suppress
from pathlib import Path

SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
GRACE_SECONDS = 5  # mpirun takes up to two to end its ranks
PR_SET_CHILD_SUBREAPER = 36


class Stopped(BaseException):
    """Raised in the main thread, once the children have ended."""

    def __init__(self, number: int) -> None:
        super().__init__(signal.Signals(number).name)
        self.number = number


def children_now() -> set[int]:
    children = set()
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, ValueError):  # it has just ended
            state, parent, *_ = (path / "stat").read_bytes().rpartition(b")")[2].split()
            if int(parent) == os.getpid():
                children.add(int(path.name))
                if state == b"Z":
                    os.waitpid(int(path.name), os.WNOHANG)
    return children


def end_children(spared: set[int]) -> None:
    """Each gets one TERM, as a second would make a launcher give up on its ranks, and then KILL.

    The wait is bounded, since not even KILL ends a process that hangs on a file server.
    """
    start = time.monotonic()
    asked: set[int] = set()
    while (left := children_now() - spared) and time.monotonic() < start + 2 * GRACE_SECONDS:
        late = time.monotonic() > start + GRACE_SECONDS
        for child in left if late else left - asked:
            with suppress(ProcessLookupError, PermissionError):
                os.kill(child, signal.SIGKILL if late else signal.SIGTERM)
        asked |= left
        time.sleep(0.05)


def stop_on_signals() -> None:
    """A signal that the caller ignores, as nohup does, stays ignored."""
    inherited = children_now()  # such as the tee of `> >(tee log)`
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))

    def stop(number: int, _frame: object) -> None:
        for each in SIGNALS:
            signal.signal(each, lambda *_: None)
        end_children(inherited)
        raise Stopped(number)

    for number in SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)
