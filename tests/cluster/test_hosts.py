"""Ranks on several hosts, which are network namespaces with different names, joined by TCP."""

import json
import os
import subprocess

import pytest

from cluster.sandbox import prepare_input, require, run_scenario

pytestmark = pytest.mark.privileged


@pytest.fixture(autouse=True)
def open_mpi():
    launcher = os.environ.get("FQFACTOR_MPIEXEC", "mpirun")
    require(launcher)
    if b"open-mpi" not in subprocess.check_output([launcher, "--version"]):
        pytest.skip("needs Open MPI's launcher")


def test_each_host_has_its_name_ranks_and_kernels(tmp_path, monkeypatch):
    monkeypatch.delenv("FQFACTOR_KERNELS", raising=False)
    run_scenario("hosts.sh", tmp_path, "alpha:2:avx2", "beta", "gamma::portable", "--", "sh", "-c",
                 'echo $(hostname) $FQFACTOR_KERNELS >"$OMPI_COMM_WORLD_RANK"', seconds=60)
    assert [(tmp_path / str(rank)).read_text().strip() for rank in range(4)] == [
        "alpha avx2", "alpha avx2", "beta", "gamma portable"]


def test_two_hosts_keep_one_matrix_each(tmp_path):
    expected = prepare_input(tmp_path, 4000)
    run_scenario("hosts.sh", tmp_path, "--traffic", "traffic.txt", "alpha:2", "beta:2", "--",
                 os.environ["FQFACTOR"], "factor", "--threads", "1", "--output", "result.txt",
                 "--stats", "stats.json", "input.txt", seconds=120)

    assert (tmp_path / "result.txt").read_bytes() == expected
    stats = json.loads((tmp_path / "stats.json").read_text())
    assert [rank["node"] for rank in stats["ranks"]] == [0, 0, 2, 2]
    assert stats["table_copies"] == 2
    for host in ((0, 1), (2, 3)):
        kinds = {span["kind"] for span in stats["timeline"] if span["worker"] in host}
        assert {"matrix", "step", "range"} <= kinds
    # All that the second host's ranks sent went through the cable.
    sent = sum(rank["bytes_sent"] for rank in stats["ranks"][2:])
    name, on_cable, _ = (tmp_path / "traffic.txt").read_text().splitlines()[1].split()
    assert name == "beta" and int(on_cable) >= sent > 100_000
