"""What job.sbatch asks of srun, and when it requeues, with stand-ins for Slurm's commands."""

import os

import pytest

from support.shell import MPIRUN, PROGRAM, ROOT, cached, run

SCRIPT = ROOT / "scripts/slurm/job.sbatch"


def run_job(folder, *arguments, srun='echo "$@"', state="RUNNING", status=0, **environment):
    for name, body in {"srun": srun, "squeue": f"echo {state}", "scontrol": 'echo "$@"'}.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    return run("bash", SCRIPT, "factor", *arguments, cwd=folder, status=status, SLURM_JOB_ID=7,
               PATH=f"{folder}:{os.environ['PATH']}", **environment)


@pytest.mark.parametrize("others, by_node, borrows", [
    (0, "8(x2)", True), (1, "8(x2)", False), (0, "8,4", False)])
def test_ranks_borrow_no_cores_of_other_jobs(others, by_node, borrows, tmp_path):
    line = run_job(tmp_path, OMP_NUM_THREADS=1, SLURM_CPUS_PER_TASK=4,
                   SLURM_CPUS_ON_NODE=len(os.sched_getaffinity(0)) - others,
                   SLURM_JOB_CPUS_PER_NODE=by_node).stdout
    assert "--cpus-per-task=4 " in line
    assert ("--threads" not in line) == borrows


@pytest.mark.parametrize("cpus, tasks, asked, given", [
    ("64", "2", None, 32), ("64(x2)", "3,2", 4, 21), ("64,16(x2)", "4(x2),1", 1, 4),
    ("8", "8", None, 1), ("2", "8", None, 1), ("8", "2", 4, 4)])
def test_the_tasks_divide_the_cpus_of_the_job(cpus, tasks, asked, given, tmp_path):
    done = run_job(tmp_path, SLURM_JOB_CPUS_PER_NODE=cpus, SLURM_TASKS_PER_NODE=tasks,
                   SLURM_CPUS_PER_TASK=asked)
    assert f"--cpus-per-task={given} " in done.stdout and not done.stderr


@pytest.mark.parametrize("own, folder", [
    ([], "fqfactor-7.checkpoint"), (["--checkpoint", "my own"], "my own"),
    (["--checkpoint=saved"], "saved")])
def test_the_second_run_in_a_row_that_adds_nothing_is_the_last(own, folder, tmp_path):
    (tmp_path / folder).mkdir()
    adds, stalls = f'echo 1 >>"{folder}/fqfactor.progress"; exit 75', "exit 75"
    for srun in (stalls, adds, adds, stalls):
        assert run_job(tmp_path, *own, srun=srun, status=75).stdout == "requeue 7\n"
    last = run_job(tmp_path, *own, srun=stalls, status=3)
    assert not last.stdout
    assert "longer --time" in last.stderr and f"FQFACTOR_CHECKPOINT={folder} " in last.stderr
    assert not list(tmp_path.glob("*.stalled"))


@pytest.mark.parametrize("status, state, requeued", [
    (75, "RUNNING", True), (75, "", True), (75, "COMPLETING", False), (75, "CANCELLED", False),
    (0, "RUNNING", False), (3, "RUNNING", False), (4, "RUNNING", False), (143, "RUNNING", False)])
def test_only_a_stopped_job_that_is_not_cancelled_is_requeued(status, state, requeued, tmp_path):
    done = run_job(tmp_path, srun=f"exit {status}", state=state, status=status)
    assert ("requeue" in done.stdout) == requeued


@pytest.mark.parametrize("own, folder", [
    (["--checkpoint", "my own", "--threads=1", "--progress"], "my own"),
    (["--quiet"], "fqfactor-7.checkpoint")])
def test_the_job_script_gives_way_to_the_users_options(own, folder, tmp_path):
    run("bash", SCRIPT, "roots", "--field", 7, "-e", "x", *own,
        cwd=tmp_path, PATH=f"{ROOT}/tests/docs/stand-ins:{os.environ['PATH']}", MPIRUN_HERE=MPIRUN,
        SLURM_JOB_ID=7, FQFACTOR=PROGRAM, FQFACTOR_MPIEXEC=cached("MPIEXEC_EXECUTABLE"))
    assert [path.name for path in tmp_path.iterdir()] == [folder]
