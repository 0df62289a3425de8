"""The sizes that scripts/slurm/submit asks for, without Slurm."""

import json
import shlex

import pytest

from support.shell import PROGRAM, ROOT, run

JOB = ["--field", "2^255-19", "-e", "(x^2+x+3)^15000+x"]


def submit(*arguments, status=0):
    return run(ROOT / "scripts/slurm/submit", "--dry-run", "--cores-per-node", 8, *arguments,
               status=status, FQFACTOR=PROGRAM)


def test_the_request_covers_the_plan():
    words = shlex.split(submit("--ranks", 8, "--threads", 2, "factor", "--output", "out",
                               *JOB).stdout)
    asked = dict(word.split("=") for word in words if word.startswith("--") and "=" in word)
    assert (asked["--nodes"], asked["--ntasks"], asked["--cpus-per-task"]) == ("2", "8", "2")
    assert words[-len(JOB) - 2:] == ["--output", "out", *JOB]
    plan = json.loads(run(PROGRAM, "plan", *JOB, "--ranks", 8, "--nodes", 2, "--threads", 2,
                          "--memory", asked["--memory"], "--format", "json").stdout)
    assert 1.25 * plan["memory_bytes"] <= int(asked["--mem"][:-1]) << 20
    assert int(asked["--memory"][:-1]) << 20 >= plan["least_memory_bytes"] + 4 * (64 << 20)
    assert 2 * plan["seconds"] + 300 <= 60 * int(asked["--time"])


@pytest.mark.parametrize("own, hinted", [
    ("--partition=long", True), ("--hint=multithread", False), ("--threads-per-core=2", False)])
def test_a_rank_gets_a_whole_core_unless_the_user_places_threads(own, hinted):
    line = submit(f"--sbatch={own}", "factor", "--output", "out", "--field", 7, "-e", "x").stdout
    assert ("--hint=nomultithread" in line) == hinted


def test_a_small_job_gets_few_ranks():
    line = submit("--nodes", 4, "factor", "--output", "out", "--field", 7, "-e", "x^9+x+3").stdout
    assert "--nodes=1 --ntasks=1 " in line


@pytest.mark.parametrize("arguments, status, message", [
    (["factor", *JOB], 1, "needs --output"),
    (["factor", "--output", "out", "--field", 6, "-e", "x"], 2, "6"),
    (["factor", "--output", "out", "--memory=2G", *JOB], 2, "give --memory before 'factor'"),
    (["--longest", 5, "factor"], 2, "at least 10"),
    (["--threads", 9, "factor"], 2, "do not fit")])
def test_a_job_that_would_fail_is_not_submitted(arguments, status, message):
    done = submit(*arguments, status=status)
    assert message in done.stderr and not done.stdout


def test_a_search_for_small_factors_of_a_trinomial_is_accepted():
    job = ["factor", "--output=out", "--max-degree=30", "--field=2", "-e", "x^74207281+x^359+1"]
    words = shlex.split(submit("--memory", "3G", *job).stdout)
    asked = dict(word.split("=") for word in words if word.startswith("--") and "=" in word)
    assert int(asked["--time"]) < 20 and int(asked["--ntasks"]) < 8


def test_the_request_is_for_what_the_checkpoint_leaves(tmp_path):
    job = ["factor", "--field", "2^61-1", "-e", "x^45+x+1"]
    run(PROGRAM, *job, "--checkpoint", tmp_path)
    done = run(ROOT / "scripts/slurm/submit", "--dry-run", "--cores-per-node", 8, *job[:-1], "x^46",
               "--output=out", status=2, FQFACTOR=PROGRAM, FQFACTOR_CHECKPOINT=tmp_path)
    assert "another job" in done.stderr
