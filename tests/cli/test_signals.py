"""Signals, time limits and closed streams, in each phase of a run."""

import contextlib
import json
import os
import signal
import subprocess
import time

import pytest

from cli.program import PROGRAM, ROOT, output, refusal

TERMINATING = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
SMALL = ["factor", "--field", "7", "-e", "x^8 + x + 3"]
# It runs for minutes, and is never let finish.
ENDLESS = ["factor", "--field", "2^61-1", "-e", "x^60000 + 3*x^7 + 5", "--threads", "1",
           "--progress"]
AT_REST = ["fqfactor.checkpoint", "fqfactor.checkpoint.previous", "fqfactor.lock",
           "fqfactor.progress"]


@contextlib.contextmanager
def started(*arguments, ranks=1, ignored=(), **streams):
    def set_signals():
        for number in TERMINATING:
            signal.signal(number, signal.SIG_IGN if number in ignored else signal.SIG_DFL)
    launcher = [ROOT / "scripts/lib/mpirun-here", ranks] if ranks > 1 else []
    streams = {name: subprocess.PIPE for name in ("stdin", "stdout", "stderr")} | streams
    with subprocess.Popen([str(word) for word in (*launcher, PROGRAM, *arguments)], text=True,
                          preexec_fn=set_signals, **streams) as process:
        try:
            yield process
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.002)


def wait_for_work(process):
    """Until a task has finished, which only a stop will save."""
    for line in process.stderr:
        if "baby steps" in line or "distinct degrees" in line:
            return
    pytest.fail("the job ended")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def ranks_of(launcher):
    with open(f"/proc/{launcher.pid}/task/{launcher.pid}/children") as children:
        return [int(child) for child in children.read().split()]


@pytest.mark.parametrize("number", TERMINATING)
def test_a_signal_saves_and_stops(number, tmp_path):
    with started(*ENDLESS, "--checkpoint", tmp_path, "--output", tmp_path / "out") as job:
        wait_for_work(job)
        job.send_signal(number)
        assert job.wait(60) == 75
        assert "run the same command to go on\n" in job.stderr.read()
    assert names(tmp_path) == AT_REST


def test_every_rank_outlives_a_signal(tmp_path):
    with started(*ENDLESS, "--checkpoint", tmp_path, ranks=2) as launcher:
        wait_for_work(launcher)
        for rank in reversed(ranks_of(launcher)):
            os.kill(rank, signal.SIGTERM)
        assert launcher.wait(60) == 75
    assert names(tmp_path) == AT_REST


def test_a_signal_that_was_ignored_stays_so(tmp_path):
    with started(*SMALL[:3], "--checkpoint", tmp_path / "run", ignored=[signal.SIGHUP]) as job:
        wait_for((tmp_path / "run").exists, job)
        job.send_signal(signal.SIGHUP)
        assert job.communicate(SMALL[4], timeout=60) == (output(*SMALL), "")
        assert job.returncode == 0


def test_a_second_interrupt_ends_a_save_that_hangs(tmp_path):
    with started(*ENDLESS, "--checkpoint", tmp_path) as job:
        wait_for_work(job)
        os.mkfifo(tmp_path / "fqfactor.checkpoint.partial")
        job.send_signal(signal.SIGINT)
        with pytest.raises(subprocess.TimeoutExpired):
            job.wait(0.5)
        job.send_signal(signal.SIGINT)
        assert job.wait(60) == -signal.SIGINT
    assert names(tmp_path) == ["fqfactor.checkpoint", "fqfactor.lock"]


@pytest.mark.parametrize("number", TERMINATING)
def test_without_a_checkpoint_a_signal_ends_the_process_and_its_temporary_file(number, tmp_path):
    def has_written():
        with contextlib.suppress(FileNotFoundError):
            return any(path.stat().st_size > 1 for path in tmp_path.iterdir())
    for _ in range(10):  # until the signal comes before the file is whole
        with started("generate", "random", "--field", "2^1279-1", "--degree", 50000,
                     "--output", tmp_path / "out") as job:
            while job.poll() is None and not has_written():
                time.sleep(0.002)
            job.send_signal(number)
            job.wait(60)
        if names(tmp_path) != ["out"]:
            break
        (tmp_path / "out").unlink()
    assert (job.returncode, names(tmp_path)) == (-number, [])


@pytest.mark.parametrize("number, ranks", [(signal.SIGTERM, 1), (signal.SIGUSR1, 2)])
def test_a_signal_ends_the_wait_for_input(number, ranks, tmp_path):
    folder = tmp_path / "run"
    with started("factor", "--field", 7, "--checkpoint", folder, ranks=ranks) as job:
        wait_for(folder.exists, job)
        job.send_signal(number)
        assert job.wait(60) == 75
        assert "stopped on request while reading" in job.stderr.read()


def test_input_that_a_signal_cut_short_does_not_claim_the_folder(tmp_path):
    folder = tmp_path / "run"
    with started("factor", "--field", 7, "--checkpoint", folder) as job:
        wait_for(folder.exists, job)
        job.send_signal(signal.SIGINT)
        job.communicate("x^8 + x", timeout=60)
        assert job.returncode == 75
    assert names(folder) == []


@pytest.mark.parametrize("arguments", [
    pytest.param(["--field", "2^60000", "-e", "x^2 + 1"], id="search for a modulus"),
    pytest.param(["--field", "(2^1279-1)^729", "--modulus", "(a+1)^729 - 5", "-e", "x"],
                 id="check of a modulus"),
    pytest.param(["--field", "2^65521-1", "-e", "x"], id="primality"),
    pytest.param(["--field", "7"], id="standard input")])
def test_the_time_limit_holds_before_the_job(arguments, tmp_path):
    stats = tmp_path / "run" / "stats.json"
    with started("factor", *arguments, "--checkpoint", stats.parent, "--stats", stats,
                 "--time-limit", 0.1) as job:
        assert job.wait(60) == 75
        assert "stopped before the time limit while reading" in job.stderr.read()
    assert names(stats.parent) == ["stats.json"]
    assert json.loads(stats.read_text())["degree"] is None


def test_a_signal_ends_a_write_that_hangs(tmp_path):
    folder, pipe = tmp_path / "run", tmp_path / "pipe"
    os.mkfifo(pipe)
    with started(*SMALL, "--checkpoint", folder, "--output", pipe) as job:
        wait_for((folder / "fqfactor.progress").exists, job)
        job.send_signal(signal.SIGTERM)
        assert job.wait(60) == 75
    assert output(*SMALL, "--checkpoint", folder) == output(*SMALL)


@contextlib.contextmanager
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def test_a_closed_log_does_not_end_the_job(tmp_path):
    with closed_pipe() as log, started(*SMALL, "--progress", "--output", tmp_path / "out",
                                       stdout=log, stderr=log) as job:
        assert job.wait(60) == 0
    assert (tmp_path / "out").read_text() == output(*SMALL)


def test_a_closed_output_is_found_at_the_start():
    with closed_pipe() as pipe, started(*ENDLESS, stdout=pipe) as job:
        assert job.wait(60) == 3
        assert "standard output: Broken pipe" in job.stderr.read()
    assert "standard output" in refusal(*ENDLESS, status=3, preexec_fn=lambda: os.close(1))


def test_an_output_that_closes_later_is_a_failure(tmp_path):
    with started(*SMALL[:3], "--checkpoint", tmp_path / "run") as job:
        wait_for((tmp_path / "run").exists, job)
        job.stdout.close()
        with contextlib.suppress(BrokenPipeError):
            job.stdin.write(SMALL[4])
            job.stdin.close()
        assert job.wait(60) == 3
        assert "standard output: Broken pipe" in job.stderr.read()
