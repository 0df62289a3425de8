"""Reading checkpoints, and watching and killing the jobs that write them."""

import contextlib
import os
import signal
import struct
import subprocess
import time
from pathlib import Path

from support.shell import MPIRUN, PROGRAM

NEWEST, PREVIOUS = "fqfactor.checkpoint", "fqfactor.checkpoint.previous"
PARTIAL = "fqfactor.checkpoint.partial"
END, FIELD, JOB, POWER, DECOMPOSED, PART, FACTOR, PIECE, BABY, GIANT, SEARCH = range(11)
LATER_BABY, TOTALS = 1000, 1002

FIXTURES = Path(__file__).parent / "checkpoints"
JOBS = {name: arguments.split() for name, arguments in
        (line.split("\t") for line in (FIXTURES / "jobs.tsv").read_text().splitlines())}
# It runs for minutes, and is never let finish.
ENDLESS = ["factor", "--field", "2^521-1", "-e", "x^20000 + x + 1"]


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


def launcher(ranks):
    return [MPIRUN, ranks] if ranks > 1 else []


@contextlib.contextmanager
def started(job, folder, ranks):
    """Killed ranks leave their files behind, so those go beside the folder."""
    scratch = str(folder.parent)
    variables = {"TMPDIR": scratch, "OMPI_MCA_btl_vader_backing_directory": scratch,
                 "OMPI_MCA_osc_sm_backing_directory": scratch,
                 "OMPI_MCA_odls_base_sigkill_timeout": "0"}
    command = [str(word) for word in (*launcher(ranks), PROGRAM, *job, "--checkpoint", folder)]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL, env={**os.environ, **variables}) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                kill(descendants(process.pid))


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
