"""scripts/scaling: whole sweeps, real and simulated."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from scripts.sweeping import columns, scaling, stored, table, write_tool
from support.shell import MPIRUN, PROGRAM, ROOT, not_sanitized, run

pytestmark = not_sanitized

RELEASED = Path(__file__).with_name("sweeps")  # runs as the script of each release stored them


def test_a_sweep_writes_its_table_and_plots_and_can_be_extended(tmp_path):
    sweep = ["strong", "--degree", 500, "--output", tmp_path]
    scaling(*sweep, "--ranks", 2)
    more = scaling(*sweep, "--ranks", 1, "--threads", 2)
    assert "1 x 2:" in more.stderr and "1 x 1:" not in more.stderr
    assert columns(tmp_path, "ranks", "threads", "curve") == ["1 1 A", "2 1 A", "1 2 A"]
    assert float(table(tmp_path)[0]["speedup"]) == 1
    assert float(table(tmp_path)[1]["sending_core_seconds"]) > 0
    for name in ("speedup", "memory", "time", "phases", "timeline-2x1"):
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    stats = stored(tmp_path, "2x1-seed1")["stats"]
    assert {span["worker"] for span in stats["timeline"]} == {0, 1}
    assert all(0 <= span["start"] <= span["end"] <= stats["seconds"] for span in stats["timeline"])


def test_without_matplotlib_or_a_way_to_install_it_the_table_is_written(bare, tmp_path):
    done = scaling("strong", "--degree", 100, "--ranks", 1, "--output", tmp_path, **bare)
    assert "no plots without matplotlib" in done.stderr and "speed-up" in done.stdout
    assert columns(tmp_path, "ranks", "speedup") == ["1 1"] and not list(tmp_path.glob("*.png"))
    assert "matplotlib" in scaling("plot", "--output", tmp_path, status=1, **bare).stderr


def test_a_run_records_its_conditions_and_the_methods_state_them(bare, tmp_path):
    scaling("strong", "--degree", 100, "--ranks", 1, "--option=--ddf=power", "--repeats", 2,
            "--output", tmp_path, FQFACTOR_KERNELS="portable", UCX_TLS="tcp", **bare)
    found = stored(tmp_path, "1x1-seed1-2")["conditions"]
    assert found["hosts"] == run("uname", "-n").stdout.strip()
    assert f"fqfactor {found['version']}\n" in run(PROGRAM, "--version").stdout
    assert found["build"] == hashlib.sha256(PROGRAM.read_bytes()).hexdigest()[:8]
    assert (found["kernels"], found["options"]) == ("portable", "--threads=1 --ddf=power")
    assert "MPI" in found["mpi"] and found["compiler"].startswith(("gcc", "clang"))
    printed = scaling("methods", "--output", tmp_path, **bare).stdout
    assert printed == (tmp_path / "methods.txt").read_text(encoding="utf-8")
    for words in (found["machine"], found["build"], found["mpi"], found["started"][:10], "twice",
                  "portable kernels", "--ddf=power", "UCX_TLS=tcp", "GF(2^60-93), of degree 100"):
        assert words in " ".join(printed.split())


def test_another_kernel_set_or_build_gets_its_own_curve_and_baseline(bare, tmp_path):
    sweep = ["strong", "--degree", 100, "--ranks", 1, "--output", tmp_path]
    scaling(*sweep, FQFACTOR_KERNELS="portable512", **bare)
    bare["FQFACTOR_KERNELS"] = "portable"
    assert "kernel set portable512, not portable" in scaling(*sweep, "--threads", 2, **bare).stderr
    bare["FQFACTOR"] = write_tool(tmp_path / "other", f'exec "{PROGRAM}" "$@"')
    assert " x " not in scaling(*sweep, "--one-curve", **bare).stderr
    assert "differ in kernel set" in table(tmp_path)[1]["notes"]
    assert "had the build" in scaling(*sweep, **bare).stderr
    assert columns(tmp_path, "curve", "kernels", "threads") == [
        "A portable512 1", "B portable 1", "B portable 2", "C portable 1"]


@pytest.mark.parametrize("options, words", [
    (["weak"], "scaling strong, not weak"), (["strong", "--command", "roots"], "command factor"),
    (["strong", "--option=--memory=1G"], "arguments none")])
def test_another_experiment_is_refused(options, words, bare, tmp_path):
    folder = shutil.copytree(RELEASED / "cd21765", tmp_path / "sweep")
    said = scaling(*options, "--degree", 300, "--output", folder, status=1, **bare).stderr
    assert "another experiment" in said and words in said


@pytest.mark.parametrize("release", ["03fafca", "cd21765"])
def test_a_folder_of_a_release_opens_and_extends(release, bare, tmp_path):
    folder = shutil.copytree(RELEASED / release, tmp_path / "sweep")
    assert "not recorded" in scaling("methods", "--output", folder, **bare).stdout
    before = {}
    for path in folder.iterdir():  # as if on this machine, whatever its processor
        before[path] = path.read_text().replace('"avx512"', '"portable"')
        path.write_text(before[path])
    done = scaling("strong", "--degree", 300, "--ranks", 1, "--threads", 2, "--output", folder,
                   FQFACTOR_KERNELS="portable", **bare)
    assert "1 x 1:" not in done.stderr and "not recorded for 1×1, 2×1" in done.stdout
    assert columns(folder, "ranks", "threads", "curve") == ["1 1 A", "2 1 A", "1 2 A"]
    assert all(path.read_text() == text for path, text in before.items())


@pytest.mark.parametrize("command", ["", "irreducible", "verify"])
def test_the_users_input_is_timed_with_any_command(command, bare, tmp_path):
    polynomial = tmp_path / "my input.txt"
    polynomial.write_text("x^127 + x + 1")
    sweep = ["strong", "--option=--field", "--option=2", "--ranks", 1, "--output", tmp_path,
             *["--command", command] * bool(command)]
    assert "my input.txt, degree 127" in scaling(*sweep, "--input", polynomial, **bare).stdout
    assert stored(tmp_path, "1x1-seed1")["stats"]["command"] == (command or "factor")
    # An input is known by its bytes, not by its name.
    scaling(*sweep, "--input", "-", "--repeats", 2, text=polynomial.read_text(), **bare)
    assert columns(tmp_path, "degree", "repeats") == ["127 2"]
    polynomial.write_text("x^127 + x^7 + 1")
    assert "another experiment" in scaling(*sweep, "--input", polynomial, status=1, **bare).stderr


def test_one_number_of_ranks_runs_alone_and_slurms_nodes_are_described(bare, tmp_path):
    """The stand-in for srun starts its tasks on a node with another processor."""
    node = tmp_path / "node"
    node.mkdir()
    write_tool(node / "lscpu", "echo 'Model name:  Compute node'")
    # The PATH is set after the launcher, which may put its own folder first.
    write_tool(tmp_path / "tools/srun",
               'while [ "${1#-}" != "$1" ]; do options="$options $1"; shift; done\n'
               f'exec "{ROOT}/tests/docs/stand-ins/srun" $options env PATH="{node}:$PATH" "$@"')
    scaling("strong", "--slurm", "--srun=--partition=short", "--degree", 100, "--ranks", 2,
            "--no-baseline", "--output", tmp_path, MPIRUN_HERE=MPIRUN, **bare)
    (row,) = table(tmp_path)
    assert (row["ranks"], row["speedup"]) == ("2", "") and row["machine"].startswith("Compute node")
    assert stored(tmp_path, "2x1-seed1")["conditions"]["srun"] == "--partition=short"


def test_a_failed_run_gives_its_reason_and_leaves_the_others_table(bare, tmp_path):
    said = scaling("strong", "--degree", 100, "--ranks", 1, "--threads", 5000, "--output", tmp_path,
                   status=1, **bare).stderr
    assert "on 1 x 5000 ended with 2:\nfqfactor: --threads" in said
    assert columns(tmp_path, "threads") == ["1"]


def test_a_run_that_is_not_what_was_asked_for_is_not_stored(bare, tmp_path):
    sweep = ["strong", "--degree", 100, "--ranks", 2, "--output"]
    copies = write_tool(tmp_path / "launcher", 'shift 2; exec "$@"')
    assert "separate copies" in scaling(*sweep, tmp_path / "a", FQFACTOR_MPIEXEC=copies, status=1,
                                        **bare).stderr
    assert "resumed" in scaling(*sweep, tmp_path / "b", f"--option=--checkpoint={tmp_path}/saved",
                                status=1, **bare).stderr
    assert columns(tmp_path / "a", "ranks") == columns(tmp_path / "b", "ranks") == ["1"]


@pytest.mark.parametrize("options, words", [
    (["--node-cores", 4], "needs --simulate"), (["--simulate", "--node-cores", 0], "positive"),
    (["--simulate", "--link-gbps", "nan"], "positive"), (["--simulate", "--ranks", 1025], "1024"),
    (["--simulate", "--option=--modulus=a^2 + 1"], "blanks"), (["--repeats", 0], "positive"),
    (["--input", "file", "--degree", 5], "takes the place"), (["--command", "plan"], "a job"),
    (["--plot-format", "gif"], "none of png")])
def test_a_wrong_call_is_refused_before_anything_is_built(options, words, bare, tmp_path):
    done = scaling("strong", *options, "--output", tmp_path, status=2,
                   **{**bare, "FQFACTOR": None, "FQFACTOR_BUILD_DIR": tmp_path / "build"})
    assert words in done.stderr and not (tmp_path / "build").exists()


@pytest.mark.slow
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
    # Each node has its own peak, and not that of the whole simulation.
    assert 0 < int(table(tmp_path)[1]["node_bytes"]) < stats["ranks"][0]["peak_bytes"]
    for other in (["--node-cores", 1], ["--link-gbps", 0.0001]):
        assert "another experiment" in scaling(*sweep, *other, status=1).stderr


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("smpirun"), reason="needs SimGrid")
def test_a_simulated_sweep_spans_two_nodes(tmp_path):
    done = scaling("strong", "--simulate", "--degree", 4000, "--ranks", 32, "--output", tmp_path)
    assert "(simulated)" in done.stdout
    assert [row["where"] for row in table(tmp_path)] == ["simulated"] * 2
    stats = json.loads((tmp_path / "run-32x1-seed1.json").read_text())["stats"]
    assert [rank["node"] for rank in stats["ranks"]] == [0] * 16 + [16] * 16
    assert columns(tmp_path, "nodes") == ["1", "2"]
    assert {span["worker"] // 16 for span in stats["timeline"]} == {0, 1}
