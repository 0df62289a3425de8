"""What a long job tells of itself: `status`, the progress line, and the totals of its runs."""

import datetime
import json
import os
import re
import shutil
import signal
import time

import pytest

from job.checkpoints import (ENDLESS, FIXTURES, JOBS, NEWEST, PREVIOUS, TOTALS, await_saves,
                             records, started)
from support.shell import MPIRUN, PROGRAM, run

DATE = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ"
MIXED = "(x^1500 + 5*x^701 + x + 3) * (x^300 - 1)^2"


def status(folder):
    return json.loads(run(PROGRAM, "status", folder, "--format", "json").stdout)


def result(*job):
    return json.loads(run(PROGRAM, *job, "--format", "json").stdout)


def seconds_of(date):
    return datetime.datetime.strptime(date, "%Y-%m-%dT%H:%M:%S%z").timestamp()


def degree_of(entries):
    return sum(entry["degree"] * entry["multiplicity"] for entry in entries)


def check_against(report, job, whole):
    """`whole` is the result of `factor` on the job's input."""
    assert (report["field"], report["degree"]) == (whole["field"], whole["degree"])
    assert report["command"] == job[0]
    assert report["factors"] == [each for each in whole["factors"] if each in report["factors"]]
    found = report.get("degrees") or report["factors"]
    assert report["unfactored_degree"] == whole["degree"] - sum(
        each["degree"] * each["multiplicity"] * each.get("count", 1) for each in found)
    if job[0] in ("factor", "degrees") and "--max-degree" not in job and report["pieces"]:
        assert degree_of(report["pieces"]) == report["unfactored_degree"]
    for piece in report["pieces"]:
        text = json.dumps({key: piece.get(key, report.get(key))
                           for key in ("format", "field", "degree", "coefficients")})
        own = json.loads(run(PROGRAM, "factor", "--format", "json", text=text).stdout)["factors"]
        low, high = piece["factor_degrees"]
        for each in own:
            assert low <= each["degree"] <= high
            assert {**each, "multiplicity": piece["multiplicity"] or 1} in whole["factors"]
            assert each not in report["factors"]


def factored(job):
    field = [word for pair in zip(job, job[1:]) if pair[0] in ("--field", "--modulus", "-e")
             for word in pair]
    return result("factor", *field)


@pytest.mark.parametrize("fixture", sorted(FIXTURES.glob("*.*[!v]")), ids=lambda path: path.name)
def test_the_checkpoints_of_earlier_versions(fixture, tmp_path):
    shutil.copy(fixture, tmp_path / NEWEST)
    os.utime(tmp_path / NEWEST, (0, 86400))
    report, job = status(tmp_path), JOBS[fixture.stem]
    check_against(report, job, factored(job))
    assert report["done"] == (fixture.suffix == ".done")
    assert (report["core_seconds"], report["last_save"]) == (None, "1970-01-02T00:00:00Z")
    assert "core time: not recorded" in run(PROGRAM, "status", tmp_path).stdout
    assert [path.name for path in tmp_path.iterdir()] == [NEWEST]
    assert (tmp_path / NEWEST).read_bytes() == fixture.read_bytes()


def test_totals_that_follow_an_earlier_version_say_so(tmp_path):
    shutil.copy(FIXTURES / "factor-word.giant-steps", tmp_path / NEWEST)
    for runs in (1, 2):
        run(PROGRAM, *JOBS["factor-word"], "--checkpoint", tmp_path)
        assert (status(tmp_path)["runs"], status(tmp_path)["all_runs"]) == (runs, False)
    assert "did not record" in run(PROGRAM, "status", tmp_path).stdout


@pytest.mark.parametrize("job", [
    "factor -e 3*(x+1)^2*(x^50+x+3)", "factor --max-degree=2 -e (x+1)^2*(x^50+x+3)",
    "factor --max-degree=1 -e x^50-1", "factor --berlekamp -e x^50-1", "factor -e 5",
    "roots -e (x+1)^2*(x^50-1)", "roots --one -e x^6-1", "degrees -e (x+1)^2*(x^50-1)",
    "squarefree -e x^3*(x^50+x+3)", "irreducible -e x^2+1", "irreducible -e x^9+x",
    "irreducible -e x^81-3", "irreducible -e (x^81-3)*(x^81-2)", "irreducible -e x+1",
    "irreducible -e 3"])
def test_a_finished_job_shows_its_result(job, tmp_path):
    expected = result(*job.split(), "--field", 7, "--checkpoint", tmp_path)
    report = status(tmp_path)
    assert report["done"] and report["runs"] == 1 and report["all_runs"]
    shown = expected.keys() - {"unit", "cofactor"}
    assert {key: report[key] for key in shown} == {key: expected[key] for key in shown}
    if "cofactor" in expected:
        assert report["unfactored_degree"] == expected["cofactor"]["degree"]
        assert report["searched_degree"] == expected["max_degree"]
    text = run(PROGRAM, "status", tmp_path).stdout
    assert text.splitlines()[0].endswith(": done")
    for line in run(PROGRAM, *job.split(), "--field", 7).stdout.splitlines():
        assert f"{line}\n" in text or line.startswith(("#", "cofactor")) or line in ("3", "5")


@pytest.mark.parametrize("factors, correct", [
    (["x+1", "x^2+1"], True), (["x^3+x^2+x+1"], False), (["x+2", "x^2+1"], False)])
def test_the_verdict_of_verify(factors, correct, tmp_path):
    polynomials = [result("squarefree", "--field", 7, "-e", each)["factors"][0] for each in factors]
    claim = {**result("factor", "--field", 7, "-e", "x^3+x^2+x+1"), "factors": polynomials}
    run(PROGRAM, "verify", "--factors", "-", "-e", "x^3+x^2+x+1", "--checkpoint", tmp_path,
        text=json.dumps(claim), status=0 if correct else 1)
    assert (status(tmp_path)["done"], status(tmp_path)["correct"]) == (True, correct)


@pytest.mark.parametrize("job", [["factor"], ["degrees"], ["factor", "--edf", "kernel"]])
def test_a_running_job_is_seen_to_advance(job, tmp_path):
    job = [*job, "--field", "2^61-1", "-e", MIXED]
    folder, reports = tmp_path / "saved", []
    with started([*job, "--checkpoint-every", "0.001", "--threads", 1], folder, 1) as process:
        await_saves(process, folder, 1)
        while process.poll() is None and len(reports) < 6:
            process.send_signal(signal.SIGSTOP)
            reports.append(status(folder))
            process.send_signal(signal.SIGCONT)
            await_saves(process, folder, 5)
        assert process.wait(200) == 0
    reports.append(status(folder))
    whole = factored(job)
    for report in reports:
        check_against(report, job, whole)
    for key in ("searched_degree", "core_seconds"):
        assert [each[key] for each in reports] == sorted(each[key] for each in reports)
    assert reports[-1]["done"] and not reports[-1]["in_use"]


def test_status_does_not_wait_for_the_lock(tmp_path):
    folder = tmp_path / "saved"
    with started(ENDLESS, folder, 1) as process:
        await_saves(process, folder, 1)
        assert f"in use by process {process.pid} " in run(PROGRAM, "status", folder).stdout
        assert status(folder)["in_use"] and not status(folder)["done"]


def test_what_status_refuses(tmp_path):
    assert "No such file" in run(PROGRAM, "status", tmp_path / "none", status=3).stderr
    assert "holds no checkpoint" in run(PROGRAM, "status", tmp_path, status=2).stderr
    assert "needs the folder" in run(PROGRAM, "status", status=2).stderr
    assert "apply to status" in run(PROGRAM, "status", tmp_path, "--field=7", status=2).stderr
    assert "text or json" in run(PROGRAM, "status", tmp_path, "--format=gp", status=2).stderr
    assert not list(tmp_path.iterdir())
    data = (FIXTURES / "factor-binary-extension.giant-steps").read_bytes()
    (tmp_path / NEWEST).write_bytes(data[:-9])
    assert "damaged" in run(PROGRAM, "status", tmp_path, status=2).stderr
    (tmp_path / PREVIOUS).write_bytes(data)
    done = run(PROGRAM, "status", tmp_path)
    assert "damaged: reading the one before" in done.stderr and "GF(2^8)" in done.stdout


def test_statistics_add_up_over_runs(tmp_path):
    job = ["factor", "--field", "2^61-1", "-e", "x^600 + x + 1", "--checkpoint", tmp_path,
           "--stats", tmp_path / "stats"]
    runs, before = [], time.time()
    for command, code in [([PROGRAM, *job, "--threads=2", "--time-limit=0.000001"], 75),
                          ([PROGRAM, *job, "--threads=1", "--time-limit=0.000001"], 75),
                          ([MPIRUN, 3, PROGRAM, *job, "--threads=1"], 0),
                          ([PROGRAM, *job, "--threads=1"], 0)]:
        saved = status(tmp_path) if runs else {"seconds": 0, "core_seconds": 0}
        run(*command, status=code)
        runs.append(json.loads((tmp_path / "stats").read_text()))
        stats, own = runs[-1], runs[-1]["this_run"]
        assert (stats["runs"], stats["all_runs"]) == (len(runs), True)
        assert stats["seconds"] == pytest.approx(saved["seconds"] + own["seconds"], abs=1e-5)
        assert stats["core_seconds"] == pytest.approx(
            saved["core_seconds"] + own["cores"] * own["seconds"], abs=1e-5)
        assert saved["seconds"] < status(tmp_path)["seconds"] <= stats["seconds"]
        assert sum(stats["phase_seconds"].values()) == pytest.approx(stats["seconds"], abs=1e-4)
        assert stats["checkpoints"]["saved"] == sum(each["this_run"]["saved"] for each in runs)
    assert [each["this_run"]["cores"] for each in runs] == [2, 1, 3, 1]
    assert own["phase_seconds"]["baby_steps"] == 0 < stats["phase_seconds"]["baby_steps"]
    assert before - 2 <= seconds_of(status(tmp_path)["last_save"]) <= time.time()
    assert [kind for kind, _, _ in records(tmp_path / NEWEST)].count(TOTALS) == 1


def test_a_progress_line_tells_what_status_does(tmp_path):
    shutil.copy(FIXTURES / "factor-binary-extension.giant-steps", tmp_path / NEWEST)
    report, job = status(tmp_path), JOBS["factor-binary-extension"]
    line = run(PROGRAM, *job, "--checkpoint", tmp_path, "--progress").stderr.splitlines()[0]
    found = re.fullmatch(
        r"fqfactor: \[.+ s\] distinct degrees \d+%, at most .+ s left, degree \d+ to go; "
        rf"({DATE}): searched to degree (\d+), 1 factor found, expect .+ s more, "
        rf"memory [1-9]\d*M, last save ({DATE})", line)
    assert found, line
    assert abs(seconds_of(found[1]) - time.time()) < 600
    assert (int(found[2]), found[3]) == (report["searched_degree"], report["last_save"])
    assert run(PROGRAM, *job, "--progress").stderr.splitlines()[0].endswith("last save none")
