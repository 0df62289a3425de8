"""Roots by Graeffe's method as a user meets them: ranks, threads, checkpoints and the budget."""

import json
import shutil

import pytest

from job.checkpoints import FIXTURES, NEWEST, await_saves, launcher, started
from support.shell import PROGRAM, not_sanitized, run

SMALL, LARGE = "15*2^27+1", "2^64-2^32+1"
# Roots that repeat, that are 0, and whose powers of two coincide.
AWKWARD = "x^3 * (x^48 - 1) * (x - 2)^2 * (x + 2)^5 * ((x + 1)^20000 + x^7 + 3)"


def finish(tmp_path, *arguments, ranks=1):
    """The output, and the tasks of each kind."""
    stats = tmp_path / "stats.json"
    output = run(*launcher(ranks), PROGRAM, *arguments, "--stats", stats, "--quiet").stdout
    done = json.loads(stats.read_text())["ranks"]
    return output, {kind: sum(rank["tasks"][kind] for rank in done) for kind in done[0]["tasks"]}


def answer(*arguments):
    return json.loads(run(PROGRAM, *arguments, "--format=json").stdout)


@pytest.mark.parametrize("command", [["roots"], ["factor", "--max-degree=1"]], ids=lambda c: c[0])
def test_the_bytes_are_those_of_powering(tmp_path, command):
    job = [*command, "--field", SMALL, "-e", AWKWARD]
    expected, tasks = finish(tmp_path, *job, "--edf=cz")
    assert tasks["frobenius"] and not tasks["scan"]
    for ranks, threads in ((1, 1), (1, 3), (3, 1))[:3 if command == ["roots"] else 1]:
        output, tasks = finish(tmp_path, *job, "--threads", threads, "--seed", threads, ranks=ranks)
        assert output == expected and tasks["scan"] and not tasks["frobenius"]


def test_a_checkpoint_of_powering_goes_on_by_powering(tmp_path):
    job = ["roots", "--field", SMALL, "-e", "x^3000 + x + 1"]
    expected, tasks = finish(tmp_path, *job)
    assert tasks["scan"]
    shutil.copy(FIXTURES.with_name("graeffe") / "powering", tmp_path / NEWEST)
    output, tasks = finish(tmp_path, *job, "--checkpoint", tmp_path)
    assert output == expected and tasks["search"] and not tasks["scan"] + tasks["frobenius"]


def test_a_stored_scan_is_shown_and_resumed(tmp_path):
    job = ["roots", "--field", SMALL, "-e", "(x^2000 + x + 1) * (x^16 - 1) * (x - 5)^2"]
    expected, _ = finish(tmp_path, *job, "--edf=cz")
    shutil.copy(FIXTURES.with_name("graeffe") / "scan", tmp_path / NEWEST)
    state = answer("status", tmp_path)["graeffe"]
    assert state["degree"] == 2018 and 0 < state["scanned"] < 1 and state["roots_seen"] > 0
    assert f"order {state['order']}, " in run(PROGRAM, "status", tmp_path).stdout
    output, tasks = finish(tmp_path, *job, "--checkpoint", tmp_path)
    assert output == expected and tasks["scan"] and not tasks["graeffe"]


def test_what_is_left_falls_as_a_killed_job_goes_on(tmp_path):
    job, folder = ["roots", "--field", LARGE, "-e", "x^250000 + x + 3"], tmp_path / "saved"
    whole = answer("plan", *job)["seconds"]
    with started([*job, "--checkpoint-every=0.001"], folder, 1) as process:
        await_saves(process, folder, 3)
    assert answer("plan", *job, "--checkpoint", folder)["seconds"] < whole


@not_sanitized
@pytest.mark.parametrize("ranks", [1, 2])
def test_the_least_budget_is_kept(tmp_path, ranks):
    path, stats = tmp_path / "f.raw", tmp_path / "stats.json"
    run(PROGRAM, "generate", "random", "--field", SMALL, "--degree", 10**6, "--format=raw",
        "--output", path)
    job = ["roots", "--field", SMALL, "--input-format=raw", path, "--threads", 2 // ranks]
    least = answer("plan", *job, "--ranks", ranks)["least_memory_bytes"]
    assert ranks > 1 or least < 80 * 10**6
    run(*launcher(ranks), PROGRAM, *job, "--memory", least, "--stats", stats)
    assert sum(rank["peak_bytes"] for rank in json.loads(stats.read_text())["ranks"]) <= 1.1 * least
    assert "this job needs" in run(PROGRAM, *job, "--memory=30M", status=3).stderr


def test_a_long_dense_input_is_divided_by_its_roots():
    lines = run(PROGRAM, "roots", "--field", SMALL, "-e",
                "(x - 3)^2 * (x - 4) * (x^140001 - 1) / (x - 1)").stdout.splitlines()
    # The cube roots of unity are the only others, as gcd(140001, p - 1) = 3.
    assert lines[0].endswith(" 4 distinct roots") and lines[1:3] == ["3 (multiplicity 2)", "4"]


@not_sanitized
def test_powering_that_the_budget_has_no_room_for_is_refused():
    job = ["roots", "--field", SMALL, "-e", "(x + 1)^2000 * (x^250000 + x + 3)"]
    least = answer("plan", *job)["least_memory_bytes"]
    message = run(PROGRAM, *job, "--memory", least, status=3).stderr
    assert "this job needs" in message and "very high multiplicity" in message
