"""Checkpoints of jobs on several hosts, where a worker on another host than rank 0's is killed."""

import contextlib
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

from cluster.sandbox import prepare_input, require_open_mpi
from job.checkpoints import await_saves, descendants, kill, latest, reach, steps_in

pytestmark = pytest.mark.privileged
HOSTS = [["alpha", "beta"], ["alpha", "beta:2"], ["alpha:2", "beta", "gamma"]]


@contextlib.contextmanager
def started(folder, hosts):
    command = [Path(__file__).with_name("hosts.sh"), *hosts, "--", "--mca",
               "odls_base_sigkill_timeout", "0", os.environ["FQFACTOR"], "factor", "../input.txt",
               "--threads", "1", "--checkpoint", ".", "--checkpoint-every", "0.02",
               "--output", "result.txt"]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                kill(descendants(process.pid))


def remote_workers(process):
    """The ranks that are in another network namespace than rank 0."""
    def namespace(pid):
        return os.readlink(f"/proc/{pid}/ns/net")

    ranks = {}
    for pid in descendants(process.pid):
        with contextlib.suppress(OSError):
            if Path(f"/proc/{pid}/exe").resolve().name == "fqfactor":
                first = b"\0OMPI_COMM_WORLD_RANK=0\0" in Path(f"/proc/{pid}/environ").read_bytes()
                ranks[pid] = (first, namespace(pid))
    home = {place for first, place in ranks.values() if first}
    return [pid for pid, (_, place) in ranks.items() if home and place not in home]


def kill_once(folder, chance):
    """Whether the kill ended the job."""
    with started(folder, chance.choice(HOSTS)) as process:
        await_saves(process, folder, chance.choice([1, 1, 2, 3]))
        time.sleep(chance.uniform(0, 0.03))
        victims = remote_workers(process)
        if victims:
            with contextlib.suppress(ProcessLookupError):
                os.kill(chance.choice(victims), signal.SIGKILL)
        status = process.wait(30)
        assert victims or status == 0
        return status != 0


def test_a_hundred_kills(tmp_path):
    require_open_mpi()
    expected = prepare_input(tmp_path, 6000)
    chance, kills = random.Random(1), 0
    for job in range(100):
        folder = tmp_path / f"job{job}"
        folder.mkdir()
        saved = []
        while kills < 100 and kill_once(folder, chance):
            kills += 1
            before, saved = saved, latest(folder)
            assert (reach(saved), steps_in(saved)) >= (reach(before), steps_in(before))
        if kills == 100:
            with started(folder, HOSTS[-1]) as process:
                assert process.wait(120) == 0
        assert (folder / "result.txt").read_bytes() == expected
        if kills == 100:
            return
    pytest.fail("the job always ended before it could be killed")
