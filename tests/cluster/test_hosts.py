"""Ranks on two hosts, which are network namespaces with different names, joined by TCP."""

import json
import os
import subprocess

import pytest

from cluster.sandbox import prepare_input, require, run_scenario

pytestmark = pytest.mark.privileged


def test_two_hosts_keep_one_matrix_each(tmp_path):
    launcher = os.environ.get("FQFACTOR_MPIEXEC", "mpirun")
    require(launcher)
    if b"open-mpi" not in subprocess.check_output([launcher, "--version"]):
        pytest.skip("needs Open MPI's launcher")
    expected = prepare_input(tmp_path, 4000)
    run_scenario("hosts.sh", tmp_path, seconds=120)

    assert sorted((tmp_path / "names.txt").read_text().split()) == ["alpha"] * 2 + ["beta"] * 2
    assert (tmp_path / "result.txt").read_bytes() == expected
    stats = json.loads((tmp_path / "stats.json").read_text())
    assert [rank["node"] for rank in stats["ranks"]] == [0, 0, 2, 2]
    assert stats["table_copies"] == 2
    for host in ((0, 1), (2, 3)):
        kinds = {span["kind"] for span in stats["timeline"] if span["worker"] in host}
        assert {"matrix", "step", "range"} <= kinds
    # All that the second host's ranks sent went through the cable.
    sent = sum(rank["bytes_sent"] for rank in stats["ranks"][2:])
    cable = json.loads((tmp_path / "cable.json").read_text())[0]["stats64"]
    assert cable["tx"]["bytes"] >= sent > 100_000
