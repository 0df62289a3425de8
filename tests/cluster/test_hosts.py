"""Ranks on several hosts, which are network namespaces with different names, joined by TCP."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from cluster.sandbox import ROOT, prepare_input, require_open_mpi, run_scenario

pytestmark = pytest.mark.privileged


@pytest.fixture(autouse=True)
def open_mpi():
    require_open_mpi()


def test_each_host_has_its_name_ranks_and_kernels(tmp_path, monkeypatch):
    monkeypatch.delenv("FQFACTOR_KERNELS", raising=False)
    run_scenario("hosts.sh", tmp_path, "alpha:2:avx2", "beta", "gamma::portable", "--", "sh", "-c",
                 'echo $(hostname) $FQFACTOR_KERNELS >"$OMPI_COMM_WORLD_RANK"', seconds=60)
    assert [(tmp_path / str(rank)).read_text().strip() for rank in range(4)] == [
        "alpha avx2", "alpha avx2", "beta", "gamma portable"]


def test_two_hosts_share_the_matrix(tmp_path):
    expected = prepare_input(tmp_path, 4000)
    run_scenario("hosts.sh", tmp_path, "--traffic", "traffic.txt", "alpha:2", "beta:2", "--",
                 os.environ["FQFACTOR"], "factor", "--threads", "1", "--output", "result.txt",
                 "--stats", "stats.json", "input.txt", seconds=120)

    assert (tmp_path / "result.txt").read_bytes() == expected
    stats = json.loads((tmp_path / "stats.json").read_text())
    assert [rank["node"] for rank in stats["ranks"]] == [0, 0, 2, 2]
    assert 1 <= stats["table_copies"] <= 2
    for host in ((0, 1), (2, 3)):
        kinds = {span["kind"] for span in stats["timeline"] if span["worker"] in host}
        assert {"matrix", "step", "range"} <= kinds
    # Each of the second host's ranks sent to its neighbour too, but more through the cable.
    sent = sum(rank["bytes_sent"] for rank in stats["ranks"][2:])
    name, on_cable, _ = (tmp_path / "traffic.txt").read_text().splitlines()[1].split()
    assert name == "beta" and sent > int(on_cable) > sent / 2 > 100_000


@pytest.mark.parametrize("sets", [("", "avx2", "avx2"), ("portable512", "portable", "avx2"),
                                  ("portable", "portable512", "")])
def test_hosts_with_different_kernels_find_all_factors(sets, tmp_path):
    """With AVX-512 on the first host alone, a table laid out for it once hid three of them."""
    program = os.environ["FQFACTOR"]
    if "avx2" in sets and "avx2" not in Path("/proc/cpuinfo").read_text():
        sets = [name.replace("avx2", "portable") for name in sets]
    subprocess.run([program, "generate", "word17", "--degree", "5000", "--seed", "2",
                    "--output", tmp_path / "input.txt"], check=True)
    run_scenario("hosts.sh", tmp_path, *(f"host{i}::{name}" for i, name in enumerate(sets)), "--",
                 program, "factor", "--threads", "1", "--format", "json", "--output", "result.json",
                 "--stats", "stats.json", "input.txt", seconds=200)
    degrees = [factor["degree"]
               for factor in json.loads((tmp_path / "result.json").read_text())["factors"]]
    assert len(degrees) == 12 and {348, 868, 3084} <= set(degrees)
    assert json.loads((tmp_path / "stats.json").read_text())["failed_checks"] == 0


@pytest.mark.parametrize("step", ["baby-steps", "later-steps", "giant-steps", "unsorted"])
def test_a_checkpoint_of_format_1_resumes_on_several_hosts(step, tmp_path):
    fixtures = ROOT / "tests/job/checkpoints"
    jobs = dict(line.split("\t") for line in (fixtures / "jobs.tsv").read_text().splitlines())
    job = [os.environ["FQFACTOR"], *jobs["factor-word"].split(), "--threads", "1"]
    shutil.copy(fixtures / f"factor-word.{step}", tmp_path / "fqfactor.checkpoint")
    run_scenario("hosts.sh", tmp_path, "alpha", "beta:2:portable", "gamma", "--", *job,
                 "--checkpoint", ".", "--output", "result.txt", "--stats", "stats.json", seconds=60)
    assert (tmp_path / "result.txt").read_bytes() == subprocess.check_output(job)
    assert json.loads((tmp_path / "stats.json").read_text())["checkpoints"]["resumed_steps"] > 0
