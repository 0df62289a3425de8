"""A sweep that is told to stop ends its children, and keeps the runs that have finished."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from scripts.sweeping import SCRIPT, columns, scaling, write_tool
from support.shell import PROGRAM, not_sanitized

pytestmark = not_sanitized

SWEEP = ["strong", "--degree", 100, "--ranks", 2]


def processes_with(variable):
    """The names of the processes that have inherited it, by their ids."""
    found = {}
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if variable.encode() in (path / "environ").read_bytes().split(b"\0"):
                found[int(path.name)] = (path / "comm").read_text().strip()
    return found


def default_signals():
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


@contextmanager
def started(folder, environment, command, awaited, count=1):
    """Gives the sweep once it has `count` processes of the awaited name. None may outlive it."""
    mark = f"SWEEP_UNDER_TEST={folder}"
    with subprocess.Popen(["env", mark, *map(str, command), "--output", folder],
                          env={**os.environ, **environment}, preexec_fn=default_signals) as sweep:
        try:
            deadline = time.monotonic() + 120
            while list(processes_with(mark).values()).count(awaited) < count:
                assert sweep.poll() is None and time.monotonic() < deadline
                time.sleep(0.02)
            yield sweep
            sweep.wait(60)
            assert not processes_with(mark)
        finally:
            for pid in processes_with(mark):
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)


def endless_on_two_ranks(folder):
    """A program that hangs under a launcher, for as long as a file exists."""
    (folder / "hang").touch()
    return str(write_tool(folder / "program", f'''
        [ -z "$OMPI_COMM_WORLD_SIZE$PMI_SIZE" ] || [ ! -e "{folder}/hang" ] || exec sleep 600
        exec "{PROGRAM}" "$@"'''))


def test_mpirun_and_its_ranks_end_and_the_sweep_can_go_on(bare, tmp_path):
    bare["FQFACTOR"] = endless_on_two_ranks(tmp_path)
    folder = tmp_path / "sweep"
    with started(folder, bare, [SCRIPT, *SWEEP], "sleep", 2) as sweep:
        sweep.terminate()
    assert sweep.returncode == -signal.SIGTERM and columns(folder, "ranks") == ["1"]
    assert sorted(os.listdir(folder)) == ["methods.txt", "run-1x1-seed1.json", "scaling.csv"]
    (tmp_path / "hang").unlink()
    assert "1 x 1:" not in scaling(*SWEEP, "--output", folder, **bare).stderr
    assert columns(folder, "ranks") == ["1", "2"]


@pytest.mark.parametrize("number, rank", [
    (signal.SIGINT, "exec sleep 600"), (signal.SIGHUP, "exec sleep 600"),
    pytest.param(signal.SIGTERM, "trap '' TERM; exec sleep 600", marks=pytest.mark.slow)])
def test_ranks_end_although_their_launcher_leaves_them(number, rank, bare, tmp_path):
    bare["FQFACTOR_MPIEXEC"] = str(write_tool(tmp_path / "launcher",
                                              f'setsid sh -c "{rank}" & wait'))
    with started(tmp_path, bare, [SCRIPT, *SWEEP], "sleep") as sweep:
        sweep.send_signal(number)
    assert sweep.returncode == -number and columns(tmp_path, "ranks") == ["1"]


def test_under_nohup_a_hangup_is_no_request_to_stop(bare, tmp_path):
    bare["FQFACTOR_MPIEXEC"] = str(write_tool(tmp_path / "launcher", "exec sleep 600"))
    ignoring = ["sh", "-c", 'trap "" HUP; exec "$@"', "sh"]
    with started(tmp_path, bare, [*ignoring, SCRIPT, *SWEEP], "sleep") as sweep:
        sweep.send_signal(signal.SIGHUP)
        sweep.terminate()
    assert sweep.returncode == -signal.SIGTERM


def test_the_build_ends_too(bare, tmp_path):
    write_tool(tmp_path / "tools/cmake", "sleep 600")
    bare.update(FQFACTOR="", FQFACTOR_BUILD_DIR=str(tmp_path / "build"))
    with started(tmp_path, bare, [SCRIPT, *SWEEP], "sleep") as sweep:
        sweep.terminate()
    assert sweep.returncode == -signal.SIGTERM


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("smpirun"), reason="needs SimGrid")
def test_the_simulator_ends(tmp_path):
    command = [SCRIPT, "strong", "--simulate", "--degree", 50_000, "--ranks", 4, "--no-baseline"]
    with started(tmp_path, {"FQFACTOR": str(PROGRAM)}, command, "smpimain") as sweep:
        sweep.terminate()
    assert sweep.returncode == -signal.SIGTERM
