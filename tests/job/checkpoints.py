"""Reading checkpoints, and watching and killing the jobs that write them."""

import contextlib
import os
import signal
import struct
import time
from pathlib import Path

NEWEST, PREVIOUS = "fqfactor.checkpoint", "fqfactor.checkpoint.previous"
PARTIAL = "fqfactor.checkpoint.partial"
END, FIELD, JOB, POWER, DECOMPOSED, PART, FACTOR, PIECE, BABY, GIANT, SEARCH = range(11)
LATER_BABY = 1000


def records(path):
    """(type, numbers, count of polynomials) for each record, read as the manual describes."""
    data = path.read_bytes()
    assert data[:16] == b"FQFCHKPT" + struct.pack("<q", 1)
    words = struct.unpack(f"<{len(data) // 8}q", data)
    at, found = 3, []
    while at < len(words):
        kind, count, polys = words[at:at + 3]
        found.append((kind, words[at + 3:at + 3 + count], polys))
        k, limbs, p = found[0][1][:3]
        bits = (1 if k == 1 else -(-k // 64) * 64) if (limbs, p) == (1, 2) else 64 * k * limbs
        at += 3 + count
        for _ in range(polys):
            at += 1 + -(-words[at] * bits // 64)
        at += 1
    assert found[-1][0] == END
    return found


def steps_in(saved):
    return sum(polys for kind, _, polys in saved if kind in (BABY, LATER_BABY, GIANT))


def descendants(pid):
    found = [pid]
    for children in Path(f"/proc/{pid}/task").glob("*/children"):
        with contextlib.suppress(OSError):
            for child in children.read_text().split():
                found += descendants(int(child))
    return found


def kill(pids):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


def await_saves(process, folder, count):
    def stamp():
        with contextlib.suppress(FileNotFoundError):
            return (folder / NEWEST).stat().st_mtime_ns
    last, deadline = stamp(), time.monotonic() + 200
    while count > 0 and process.poll() is None:
        assert time.monotonic() < deadline
        time.sleep(0.002)
        now = stamp()
        if now not in (None, last):
            last, count = now, count - 1


def latest(folder):
    """A job killed between its two renames leaves only the one before."""
    return next((records(folder / name) for name in (NEWEST, PREVIOUS)
                 if (folder / name).exists()), [])


def reach(saved):
    """Grows as a job goes on."""
    kinds = {kind: numbers for kind, numbers, _ in saved}
    return (DECOMPOSED in kinds, -sum(kind == PART for kind, _, _ in saved),
            kinds.get(SEARCH, (0,))[0], sum(kind == FACTOR for kind, _, _ in saved))
