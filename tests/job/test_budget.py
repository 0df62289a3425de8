"""--memory, and what `plan` says of it."""

import json
import re

import pytest

from support.shell import MPIRUN, PROGRAM, not_sanitized, run


def plan(*arguments):
    return json.loads(run(PROGRAM, "plan", *arguments, "--format", "json").stdout)


def peak_and_stats(job, ranks, tmp_path):
    """The peak of the node: every rank has the shared tables in its own."""
    launcher = [MPIRUN, ranks] if ranks > 1 else []
    output = run(*launcher, PROGRAM, *job, "--stats", tmp_path / "stats.json").stdout
    stats = json.loads((tmp_path / "stats.json").read_text())
    peaks = sum(rank["peak_bytes"] for rank in stats["ranks"])
    return peaks - (ranks - 1) * stats["table_bytes"], stats, output


@not_sanitized
@pytest.mark.parametrize("command, family, degree, ranks, threads", [
    ("factor", "word60", 4000, 1, 1),
    ("factor", "word60", 3000, 2, 1),
    ("factor", "big255", 1000, 1, 2),
    ("factor", "gf2", 40000, 1, 1),
    ("roots", "roots64", 60000, 1, 1),
])
def test_the_least_budget_is_kept(command, family, degree, ranks, threads, tmp_path):
    run(PROGRAM, "generate", family, "--degree", degree, "--output", tmp_path / "input")
    job = [command, tmp_path / "input", "--threads", threads]
    forecast = plan(*job, "--ranks", ranks)
    free_peak, free, expected = peak_and_stats(job, ranks, tmp_path)
    assert 0.6 * free_peak < forecast["memory_bytes"] < 1.6 * free_peak
    budget = forecast["least_memory_bytes"]
    peak, tight, output = peak_and_stats([*job, "--memory", budget], ranks, tmp_path)
    assert output == expected
    assert peak <= 1.1 * budget
    assert command == "roots" or tight["table_bytes"] < free["table_bytes"]


@pytest.mark.parametrize("job", [["factor"], ["roots"], ["irreducible"], ["factor", "--berlekamp"],
                                 ["degrees", "--ddf", "matrix"]])
def test_a_refusal_names_the_least_budget(job):
    job = [*job, "--field", "2^127-1", "-e", "x^300 + x + 1", "--threads", 1]
    refusal = run(PROGRAM, *job, "--memory", "1M", status=3)
    needed = int(re.search(r"needs (\d+) MiB", refusal.stderr)[1])
    assert refusal.stdout == ""
    assert plan(*job)["least_memory_bytes"] == needed << 20
    run(PROGRAM, *job, "--memory", f"{needed - 1}M", status=3)
    assert run(PROGRAM, *job, "--memory", f"{needed}M").stdout == run(PROGRAM, *job).stdout


@not_sanitized
def test_the_default_budget_follows_the_limits_of_the_process():
    result = run("prlimit", f"--as={1 << 30}", PROGRAM, "factor", "--field", "2^61-1",
                 "-e", "x^1000000 + x + 1", status=3)
    assert "the machine can spare 819 MiB" in result.stderr


def test_forecasts_follow_the_degree_the_ranks_and_the_budget():
    job = ["--field", "2^60-93", "--threads", 1, "--memory", "64G"]
    small, large = plan(*job, "--degree", 5000), plan(*job, "--degree", 50000)
    assert 30 < large["seconds"] / small["seconds"] < 300
    assert large["memory_bytes"] > large["least_memory_bytes"] > small["least_memory_bytes"]
    spread = plan(*job, "--degree", 50000, "--ranks", 8, "--nodes", 2)
    assert large["seconds"] / 8.5 < spread["seconds"] < large["seconds"] / 2
    assert spread["useful_ranks"] >= 8
    assert plan(*job, "--degree", 100)["useful_ranks"] == 1
    tight = plan(*job[:4], "--degree", 50000, "--memory", large["least_memory_bytes"])
    assert tight["seconds"] > large["seconds"]
    assert tight["memory_bytes"] <= large["least_memory_bytes"]


def test_plan_refuses_what_could_not_run():
    job = ["plan", "--field", "2^60-93", "--degree", 100000]
    assert "needs" in run(PROGRAM, *job, "--memory", "20M", status=3).stderr
    assert "nodes" in run(PROGRAM, *job, "--ranks", 2, "--nodes", 3, status=2).stderr


def test_threads_give_the_same_bytes_every_time():
    job = ["factor", "--field", "2^127-1", "-e", "(x^500 + 5*x^71 + x + 3) * (x^378 - 1)"]
    expected = run(PROGRAM, *job, "--threads", 1).stdout
    for seed in range(12):
        assert run(PROGRAM, *job, "--threads", (2, 3, 7)[seed % 3], "--seed", seed,
                   OMP_WAIT_POLICY="passive").stdout == expected


def test_a_polynomial_that_splits_is_forecast_to_cost_more():
    job = ["roots", "--field", "2^255-19", "--degree", 8000, "--threads", 1]
    few, all_roots = plan(*job), plan(*job, "--factor-degree", 1)
    assert 3 < all_roots["seconds"] / few["seconds"] < 20
    assert all_roots["memory_bytes"] > few["memory_bytes"]
