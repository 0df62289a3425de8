"""scripts/scaling: its figures, curves and plots, on made-up runs."""

from dataclasses import replace

import pytest

from benchmark.process import BenchmarkError
from experiment.conditions import node_conditions
from experiment.curves import curves_of
from experiment.points import peak_of_node, points_of
from experiment.runs import Run, Setting, check_results, load_runs
from scripts.sweeping import scaling

STRONG = Setting("strong", "here", "word60", 1000, 2.0, [])
WEAK = replace(STRONG, scaling="weak")


def made_up(ranks, seconds, seed=1, setting=STRONG, digest="same", **conditions):
    rank = {"busy_seconds": 3, "idle_seconds": 1, "computing_seconds": 2, "sending_seconds": 0.5,
            "waiting_seconds": 1.5, "peak_bytes": 9 << 20, "heap_peak_bytes": 1 << 20,
            "window_bytes": 0}
    span = {"worker": 0, "kind": "step", "start": 0, "end": 1, "cancelled": False}
    stats = {"seconds": seconds, "phase_seconds": {"check": seconds}, "timeline": [span],
             "kernels": "avx2", "ranks": [{**rank, "node": index // 2} for index in range(ranks)]}
    return Run(setting, seed, ranks, 1, digest, stats,
               {"machine": "M", "version": "1", "build": "b", "kernels": "avx2", **conditions})


def test_speedup_compares_the_same_seeds():
    (curve,) = curves_of([made_up(1, 10), made_up(1, 30, seed=2), made_up(4, 10, seed=2)])
    alone, four = curve.points
    assert (alone.seconds, alone.speedup) == (20, 1)
    assert (four.speedup, four.efficiency, four.busy) == (3, 0.75, 0.75)
    assert "seeds: 1,2 for 1×1; 2 for 4×1" in curve.notes[0]


def test_weak_efficiency_is_the_ratio_of_times():
    four = points_of([made_up(1, 10, setting=WEAK), made_up(4, 20, setting=WEAK)])[1]
    assert (four.efficiency, four.runs[0].degree) == (0.5, 2000)


def test_without_one_core_the_fewest_are_the_baseline():
    (curve,) = curves_of([made_up(4, 12), made_up(16, 6)])
    assert [(point.speedup, point.efficiency) for point in curve.points] == [(1, 1), (2, 0.5)]
    assert "against 4×1, not against one core" in curve.notes[0]
    assert points_of([made_up(16, 6)])[0].speedup is None


def test_error_bars_are_of_the_repeats_and_not_of_the_seeds():
    times = {1: [7, 10, 13], 2: [96, 100, 104]}
    runs = [made_up(1, seconds, seed) for seed in times for seconds in times[seed]]
    (point,) = points_of(runs)
    assert (point.seconds, point.deviation(point.seconds)) == (55, 2.5)
    (point,) = points_of(runs[:4])
    assert (point.seconds, point.deviation(point.seconds)) == (53, None)


def test_the_activities_add_up_to_the_core_seconds():
    (point,) = points_of([made_up(4, 10)])
    assert point.core_seconds == {"computing": 20, "sending": 5, "waiting": 15}
    assert (point.nodes, point.node_bytes) == (2, 18 << 20)


@pytest.mark.parametrize("resident, simulated, expected", [
    (130, False, 160), (30, False, 60), (9999, True, 140)])
def test_a_nodes_shared_memory_counts_once(resident, simulated, expected):
    rank = {"peak_bytes": resident, "heap_peak_bytes": 20, "window_bytes": 100}
    assert peak_of_node([rank, rank], simulated) == expected


@pytest.mark.parametrize("name", ["machine", "version", "build", "kernels"])
def test_runs_that_differ_are_not_compared_unless_that_is_asked_for_and_said(name):
    runs = [made_up(1, 36.4), made_up(2, 10, **{name: "other"})]
    assert [[point.efficiency for point in curve.points] for curve in curves_of(runs)] == [
        [1], [None]]
    (curve,) = curves_of(runs, one_curve=True)
    assert curve.points[1].efficiency == pytest.approx(1.82) and "other for 2×1" in curve.notes[0]


@pytest.mark.parametrize("conditions, words", [
    ({"hosts": "other"}, "host"), ({"mpi": "MPICH"}, "MPICH for 2×1"),
    ({"srun": "--exclusive"}, "--exclusive for 2×1"), ({"budget": "1G"}, "1G for 2×1"),
    ({"usable_cpus": "1"}, "fewer CPUs")])
def test_lesser_differences_are_noted(conditions, words):
    assert curves_of([made_up(1, 2), made_up(2, 1)])[0].notes == []
    (curve,) = curves_of([made_up(1, 2), made_up(2, 1, **conditions)])
    assert words in " ".join(curve.notes)


def test_older_runs_of_another_kernel_set_are_not_compared():
    runs = [replace(made_up(1, 2), conditions={}), made_up(2, 1, kernels="avx512")]
    assert [curve.name for curve in curves_of(runs)] == ["A", "B"]


def test_different_results_are_an_error():
    for setting in (WEAK, replace(STRONG, arguments=["--one"])):
        check_results([made_up(1, 1, setting=setting), made_up(4, 1, 1, setting, "other")])
    with pytest.raises(BenchmarkError, match="differ"):
        check_results([made_up(1, 1), made_up(4, 1, digest="other")])


def test_a_folder_with_foreign_or_damaged_runs_is_refused(tmp_path):
    made_up(1, 1).save(tmp_path)
    made_up(2, 1, setting=WEAK).save(tmp_path)
    with pytest.raises(BenchmarkError, match="run-2x1-seed1.json is of another experiment"):
        load_runs(tmp_path)
    (tmp_path / "run-2x1-seed1.json").write_text("[]")
    with pytest.raises(BenchmarkError, match="run-2x1-seed1.json is not a stored run"):
        load_runs(tmp_path)


def test_a_node_is_described_by_its_cores_and_not_its_hardware_threads():
    found = node_conditions("host: n1\ncpus: 128\nMemTotal: 263921532 kB\n"
                            "Model name:   Neoverse-V1\nThread(s) per core:  2\n")
    assert found["machine"] == "Neoverse-V1, 64 cores with 128 hardware threads"
    assert (found["hosts"], found["memory"]) == ("n1", "252 GiB")


def test_every_panel_of_a_simulation_says_so_in_every_format_that_the_folder_holds(tmp_path):
    setting = replace(STRONG, where="simulated")
    for ranks, seconds in ((1, 8), (1, 9), (4, 3), (4, 4)):
        made_up(ranks, seconds, setting=setting, mpi=f"${ranks}^^$").save(tmp_path)
    (tmp_path / "phases.pdf").touch()
    scaling("plot", "--plot-format", "svg", "--output", tmp_path)
    panels = {"speedup": 2, "memory": 1, "time": 1, "phases": 1, "timeline-4x1": 1}
    for name, count in panels.items():
        text = (tmp_path / f"{name}.svg").read_text(encoding="utf-8")
        assert text.count(">SIMULATED<") == count and "avx2 kernels" in text
        assert ("differ in MPI" in text) == (name != "timeline-4x1")
        assert (tmp_path / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    # matplotlib draws each error bar as a collection of lines.
    assert (tmp_path / "speedup.svg").read_text(encoding="utf-8").count('id="LineCollection') == 4
    assert not list(tmp_path.glob("*.png"))
