"""scripts/scaling: its figures on made-up runs, and whole sweeps, real and simulated."""

import csv
import json
import shutil

import pytest

from benchmark.process import BenchmarkError
from experiment.runs import Run, Setting, check_results, points_of
from support.shell import PROGRAM, ROOT, not_sanitized, run


def made_up(scaling, seed, ranks, seconds, digest="same"):
    stats = {"seconds": seconds, "phase_seconds": {"check": seconds},
             "ranks": [{"busy_seconds": 3, "idle_seconds": 1}] * ranks}
    return Run(Setting(scaling, "here", "word60", 1000, 2.0, []), seed, ranks, 1, digest, stats)


def scaling(*arguments, status=0):
    return run(ROOT / "scripts/scaling", *arguments, status=status, FQFACTOR=PROGRAM)


def table(folder):
    with (folder / "scaling.csv").open() as file:
        return list(csv.DictReader(file))


def test_speedup_compares_the_same_seeds():
    runs = [made_up("strong", 1, 1, 10), made_up("strong", 2, 1, 30), made_up("strong", 2, 4, 10)]
    alone, four = points_of(runs)
    assert (alone.seconds, alone.speedup) == (20, 1)
    assert (four.speedup, four.efficiency, four.busy) == (3, 0.75, 0.75)


def test_weak_efficiency_is_the_ratio_of_times():
    four = points_of([made_up("weak", 1, 1, 10), made_up("weak", 1, 4, 20)])[1]
    assert (four.efficiency, four.runs[0].setting.degree_on(4)) == (0.5, 2000)


def test_different_results_are_an_error():
    check_results([made_up("weak", 1, 1, 1), made_up("weak", 1, 4, 1, "other")])
    with pytest.raises(BenchmarkError, match="differ"):
        check_results([made_up("strong", 1, 1, 1), made_up("strong", 1, 4, 1, "other")])


def test_a_sweep_writes_its_table_and_plots_and_can_be_extended(tmp_path):
    sweep = ["strong", "--degree", 500, "--output", tmp_path]
    scaling(*sweep, "--ranks", 2)
    more = scaling(*sweep, "--ranks", 1, "--threads", 2)
    assert "1 x 2:" in more.stderr and "1 x 1:" not in more.stderr
    rows = table(tmp_path)
    assert [row["ranks"] + "x" + row["threads"] for row in rows] == ["1x1", "2x1", "1x2"]
    assert float(rows[0]["speedup"]) == 1
    for name in ("speedup", "phases", "timeline-2x1"):
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    stats = json.loads((tmp_path / "run-2x1-seed1.json").read_text())["stats"]
    assert {span["worker"] for span in stats["timeline"]} == {0, 1}
    assert all(0 <= span["start"] <= span["end"] <= stats["seconds"] for span in stats["timeline"])
    assert "another experiment" in scaling("weak", "--output", tmp_path, status=1).stderr


@pytest.mark.parametrize("options, words", [
    (["--node-cores", 4], "needs --simulate"), (["--simulate", "--node-cores", 0], "positive"),
    (["--simulate", "--link-gbps", "nan"], "positive"), (["--simulate", "--ranks", 1025], "1024")])
def test_a_wrong_shape_is_refused(options, words, tmp_path):
    done = run(ROOT / "scripts/scaling", "strong", *options, "--output", tmp_path, status=2,
               FQFACTOR=PROGRAM, FQFACTOR_SIMULATED="unused")
    assert words in done.stderr


@pytest.mark.slow
@not_sanitized
@pytest.mark.skipif(not shutil.which("smpirun"), reason="needs SimGrid")
def test_the_simulated_cluster_has_the_shape_asked_for(tmp_path):
    sweep = ["strong", "--simulate", "--degree", 1500, "--ranks", 5, "--output", tmp_path]
    done = scaling(*sweep, "--node-cores", 1, "--link-gbps", 0.0001)
    assert "1-core nodes, 0.0001 Gbit/s" in done.stdout
    stats = json.loads((tmp_path / "run-5x1-seed1.json").read_text())["stats"]
    assert [rank["node"] for rank in stats["ranks"]] == [0, 1, 2, 3, 4]
    # All that a rank sent took its time on the link. Half leaves room for messages still under way.
    sent = max(rank["bytes_sent"] for rank in stats["ranks"])
    assert stats["seconds"] >= 8 * sent / 1e5 / 2 > 0
    for other in (["--node-cores", 1], ["--link-gbps", 0.0001]):
        assert "another experiment" in scaling(*sweep, *other, status=1).stderr


@pytest.mark.slow
@not_sanitized
@pytest.mark.skipif(not shutil.which("smpirun"), reason="needs SimGrid")
def test_a_simulated_sweep_spans_two_nodes(tmp_path):
    done = scaling("strong", "--simulate", "--degree", 4000, "--ranks", 32, "--output", tmp_path)
    assert "(simulated)" in done.stdout
    assert [row["where"] for row in table(tmp_path)] == ["simulated"] * 2
    stats = json.loads((tmp_path / "run-32x1-seed1.json").read_text())["stats"]
    assert [rank["node"] for rank in stats["ranks"]] == [0] * 16 + [16] * 16
    assert stats["table_copies"] == 2
