"""The program in awkward surroundings: a site's settings, a launcher's leavings, a container."""

import json
import os
import shutil

import pytest

from support.shell import MPIRUN, PROGRAM, not_sanitized, run

JOB = ["degrees", "--field", "2^61-1", "-e", "(x + 1)^1800 + x + 3"]
SMALL = ["roots", "--field", 7, "-e", "x - 3"]
BROKEN_MPI = {"OMPI_MCA_pml": "none-such"}
ON_TWO = (MPIRUN, 2)


@pytest.fixture(scope="module")
def expected():
    return run(PROGRAM, *JOB).stdout


@pytest.fixture
def solve(expected, tmp_path):
    """Runs the job behind the words given, and returns its messages and statistics."""
    def solve(*launcher, options=(), **environment):
        done = run(*launcher, PROGRAM, *JOB, *options, "--stats", "stats.json", cwd=tmp_path,
                   **environment)
        assert done.stdout == expected
        return done.stderr, json.loads((tmp_path / "stats.json").read_text())
    return solve


def after(commands):
    return ["bash", "-ec", f'{commands}\nexec "$@"', "bash"]


def after_mounts(commands):
    """The mounts are in a namespace of the test's own."""
    words = ["unshare", "--mount", "--map-root-user", *after(commands)]
    trial = run(*words, "true", status=None)
    if trial.returncode != 0:
        pytest.skip(f"cannot make the test's mounts: {trial.stderr}")
    return words


def with_dev_shm(size):
    return after_mounts(f"mount -t tmpfs -o size={size} small /dev/shm")


@pytest.fixture
def open_mpi():
    if "Open" not in run(os.environ.get("FQFACTOR_MPIEXEC", "mpirun"), "--version").stdout:
        pytest.skip("needs Open MPI")


def test_a_node_shares_one_copy_whatever_the_one_sided_component(solve):
    messages, stats = solve(*ON_TWO, OMPI_MCA_osc="ucx")
    assert stats["table_copies"] == 1 and "fqfactor" not in messages


@pytest.mark.parametrize("environment", [
    {"SLURM_PROCID": 0, "SLURM_NTASKS": 2},
    {"PMIX_RANK": 1, "FQFACTOR_MPI": 0},
    {"SLURM_STEP_NUM_TASKS": 2, "SLURM_PROCID": 0, "FQFACTOR_MPI": 0},
    {"PMIX_RANK": 0, "OMPI_COMM_WORLD_SIZE": 1},
    {"PMIX_RANK": 0, "PMIX_NAMESPACE": "slurm.pmix.8.0", "SLURM_STEP_NUM_TASKS": 1},
    {"PMI_RANK": 0, "PMI_SIZE": 1}], ids=str)
def test_a_process_on_its_own_does_not_start_mpi(environment):
    done = run(PROGRAM, *SMALL, **BROKEN_MPI, **environment)
    assert done.stdout.endswith("\n3\n") and not done.stderr


def test_a_failure_to_start_mpi_names_the_way_out(open_mpi):
    done = run(PROGRAM, *SMALL, status=None, PMIX_RANK=0, **BROKEN_MPI)
    assert done.returncode != 0 and "FQFACTOR_MPI=0" in done.stderr


@pytest.mark.slow
def test_a_rank_that_waits_for_the_others_in_vain_says_so(open_mpi, tmp_path):
    """The second task never starts MPI, and ends the job once the first has spoken."""
    tasks = """((PMIX_RANK > 0)) || exec "$@" 2>log
        until grep -qs fqfactor: log; do sleep 0.2; done; exit 1"""
    run(*ON_TWO, *after(tasks), PROGRAM, *SMALL, cwd=tmp_path, status=1, seconds=120)
    assert "still waiting for the other ranks" in (tmp_path / "log").read_text()


def test_the_launcher_of_another_mpi_is_refused(open_mpi):
    done = run(PROGRAM, *SMALL, status=2, PMI_RANK=1, PMI_SIZE=2, LSAN_OPTIONS="detect_leaks=0")
    assert "MPI does not join them" in done.stderr and not done.stdout


@pytest.mark.parametrize("task, notices", [(0, 1), (1, 0)])
def test_tasks_that_a_script_starts_without_mpi_get_one_notice(task, notices):
    done = run(PROGRAM, *SMALL, SLURM_STEP_NUM_TASKS=2, SLURM_PROCID=task)
    assert done.stdout.endswith("\n3\n") and done.stderr.count("--mpi=pmix") == notices


@not_sanitized
@pytest.mark.parametrize("size, notices", [("100k", 1), ("2m", 1), ("9m", 0)])
def test_a_dev_shm_too_small_for_mpi_and_the_tables(size, notices, solve, open_mpi):
    """The job's table takes about 2 MiB, so it fits the last once MPI's buffers go elsewhere."""
    messages, _ = solve(*with_dev_shm(size), *ON_TWO)
    assert messages.count("/dev/shm") == notices


def test_the_room_leaves_out_the_message_buffers(solve, open_mpi):
    """Two buffers of 29 MiB leave 2 MiB of the 60 that are ever used."""
    buffers = {"OMPI_MCA_btl_vader_segment_size": 29 << 20,
               "OMPI_MCA_btl_sm_segment_size": 29 << 20}
    messages, _ = solve(*with_dev_shm("64m"), *ON_TWO, **buffers)
    assert 1 <= float(messages.split("has room for ")[1].split()[0]) <= 2


def test_a_dev_shm_that_fills_up_during_the_run_is_named(tmp_path, open_mpi):
    """Once the ranks have mapped their tables, the script takes all the room."""
    if not shutil.which("pgrep"):
        pytest.skip("needs pgrep")
    filler = """
        "$@" &
        until cat /dev/null $(pgrep -P $! | sed 's|.*|/proc/&/maps|') | grep -c /shm/fqfactor-
        do kill -0 $!; sleep 0.02; done &>/dev/null
        cat /dev/zero >/dev/shm/other 2>/dev/null || wait $!; exit"""
    done = run(*with_dev_shm("160m"), *after(filler), *ON_TWO, PROGRAM, "degrees", "--field",
               "2^255-19", "-e", "(x + 1)^9000 + x + 3", cwd=tmp_path, status=None)
    assert done.returncode == 3 and "has filled up" in done.stderr, done.stderr


ONE_CORE = {
    "hardware threads": """mount -t tmpfs none /dev/shm
        echo 0-1023 >/dev/shm/siblings
        for list in /sys/devices/system/cpu/cpu*/topology/thread_siblings_list; do
            mount --bind /dev/shm/siblings "$list"
        done""",
    "a quota": """
        folder=$(findmnt -fno TARGET -t cgroup -O cpu || findmnt -fno TARGET -t cgroup2)
        mount -t tmpfs none "$folder"
        echo 100000 100000 >"$folder/cpu.max" """}


@not_sanitized
@pytest.mark.parametrize("cause", ONE_CORE)
@pytest.mark.parametrize("ranks", [(), ON_TWO], ids=["alone", "two ranks"])
def test_one_core_runs_one_thread_a_rank(cause, ranks, solve):
    """Mock files are mounted over those of Linux. hwloc is told not to read them."""
    mounts = after_mounts(ONE_CORE[cause])
    _, stats = solve(*mounts, *ranks, HWLOC_SYNTHETIC="core:2 pu:1",
                     OMPI_MCA_hwloc_base_binding_policy="none")
    assert {rank["most_threads"] for rank in stats["ranks"]} == {1}


@not_sanitized
@pytest.mark.parametrize("limits, ranks", [
    ("-v 400000", ()), ("-v 400000 -s 100000", ()), ("-d 400000", ()), ("-v 400000", ON_TWO)])
def test_sixteen_threads_fit_a_small_address_space(limits, ranks, solve):
    solve(*ranks, *after(f"ulimit {limits}"), options=["--threads", 16])
