"""Steps and jobs that Slurm starts or ends in awkward ways, on a real Slurm of the test's own."""

import pytest

from cluster.sandbox import generate_input, require, run_scenario

pytestmark = pytest.mark.privileged


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    """Gives the words of a case's status or record, and its log."""
    require("slurmctld", "slurmd", "sbatch", "munged", "mungekey", "strace")
    folder = tmp_path_factory.mktemp("traps")
    generate_input(folder, 30000)
    run_scenario("slurm_traps.sh", folder, seconds=400)
    return lambda name: (set((folder / f"{name}.txt").read_text().split()),
                         (folder / f"{name}.log").read_text())


@pytest.mark.parametrize("name, status, results, advice", [
    ("copies", 2, 0, "srun --mpi=pmix"), ("farm", 0, 2, "srun --mpi=pmix"), ("meant", 0, 2, None),
    ("versions", 0, 0, None), ("shell", 0, 2, None), ("twice", 1, 1, "FQFACTOR_MPI=0"),
    ("alone", 0, 3, None)])
def test_a_step_works_or_names_the_cause(case, name, status, results, advice):
    record, log = case(name)
    assert record == {str(status)} and log.count("# GF(7)") == results, log
    assert advice in log if advice else "fqfactor:" not in log


def test_a_rank_that_exits_late_keeps_the_status(case):
    assert case("late_exit")[0] == {"75"}


@pytest.mark.parametrize("name, cpus", [
    ("shared", 2), ("cores", 4), ("exclusive", 8), ("exclusive_cores", 8)])
def test_the_step_gets_all_the_cpus_of_the_job(case, name, cpus):
    assert case(name)[1].count(f"CPUs of the step: {cpus}\n") == 2


@pytest.mark.parametrize("name, expected", [
    ("cancelled", {"JobState=CANCELLED", "Restarts=0"}),
    ("failed_check", {"JobState=FAILED", "Restarts=0", "ExitCode=4:0"}),
    ("stalled", {"JobState=FAILED", "Restarts=1", "ExitCode=3:0"}),
    ("late_rank", {"JobState=COMPLETED", "Restarts=1"})])
def test_a_job_is_requeued_only_when_that_helps(case, name, expected):
    record, log = case(name)
    assert expected <= record, log
