"""The job script, its wrapper and the scaling sweep, on a real Slurm of the test's own."""

import csv
import json

import pytest

from cluster.sandbox import prepare_input, require, run_scenario

pytestmark = pytest.mark.privileged


def test_a_job_is_warned_requeued_and_finished(tmp_path):
    require("slurmctld", "slurmd", "sbatch", "munged", "mungekey")
    expected = prepare_input(tmp_path, 12000)
    run_scenario("slurm.sh", tmp_path, seconds=300)

    job = (tmp_path / "job.txt").read_text().split()
    assert {"JobState=COMPLETED", "ExitCode=0:0", "NumTasks=2"} <= set(job)
    assert "Restarts=0" not in job
    assert "requeueing" in (tmp_path / "job.log").read_text()
    assert (tmp_path / "result.txt").read_bytes() == expected
    # The last run had both ranks, and went on from the checkpoint.
    stats = json.loads((tmp_path / "stats.json").read_text())
    assert len(stats["ranks"]) == 2
    assert "squarefree" not in {span["kind"] for span in stats["timeline"]}

    with (tmp_path / "sweep/scaling.csv").open() as table:
        rows = [(row["where"], row["ranks"]) for row in csv.DictReader(table)]
    assert rows == [("slurm", "1"), ("slurm", "2")]
