"""The commands that start a run: on this machine, through Slurm, or in the simulator."""

import math
import os
from pathlib import Path
from string import Template

from benchmark.process import ROOT, Argument

from .runs import Setting, value_of

MOST_SIMULATED_RANKS = 1024  # as in doorbell.c

SIMULATION_MEBIBYTES = 15000  # one process holds the memory of all ranks
RANK_MEBIBYTES = 24  # what a budget allows for each rank's own process, which here has none

SIMULATOR_SETTINGS = {
    "smpi/host-speed": "1Gf",  # as in cluster.xml: a second of CPU time is a simulated second
    "smpi/privatization": "no",  # the program has no global that differs between ranks
    "smpi/cpu-threshold": "3e-6",  # a shorter burst is mostly the reading of its own timer
    # A look for messages costs little, and no more for having failed before.
    "smpi/grow-injected-times": "no",
    "smpi/iprobe": "2e-6",
    "smpi/test": "1e-6",
    "smpi/coll-selector": "mpich",  # the default's collectives are quadratic in the ranks
    "contexts/stack-size": "8192",  # KiB
}


def here(ranks: int) -> list[Argument]:
    launcher: list[Argument] = [ROOT / "scripts/lib/mpirun-here", ranks] if ranks > 1 else []
    # Open MPI would bind each rank, with all of its threads, to one core.
    return ["env", "OMPI_MCA_hwloc_base_binding_policy=none", *launcher]


def through_slurm(ranks: int, threads: int, options: list[str]) -> list[Argument]:
    """A step of the allocation in hand, or else a job of its own."""
    return ["srun", f"--mpi={os.environ.get('SLURM_MPI_TYPE', 'pmix')}", "--kill-on-bad-exit",
            f"--ntasks={ranks}", f"--cpus-per-task={threads}", *options]


def simulated(ranks: int, setting: Setting, scratch: Path) -> list[Argument]:
    """With the program, which is the simulator's own. Ranks fill one node after another."""
    hosts, platform = scratch / "hosts.txt", scratch / "cluster.xml"
    platform.write_text(Template((ROOT / "scripts/simulation/cluster.xml").read_text()).substitute(
        last_node=(ranks - 1) // setting.node_cores, node_cores=setting.node_cores,
        link_gbps=setting.link_gbps))
    hosts.write_text("".join(f"node{rank // setting.node_cores}\n" for rank in range(ranks)))
    settings = [f"--cfg={name}:{value}" for name, value in SIMULATOR_SETTINGS.items()]
    # A link carries this many messages at once, and queues the others: sharing it among thousands
    # would be most of the simulator's work. The same limit holds for a node's running ranks.
    settings.append(f"--cfg=maxmin/concurrency-limit:{2 * max(16, setting.node_cores)}")
    # PMI_RANK tells the program that a launcher started it.
    return ["env", "PMI_RANK=0", "smpirun", "-np", ranks, "-hostfile", hosts,
            "-platform", platform, "--log=root.thres:warning",
            *settings, os.environ["FQFACTOR_SIMULATED"]]


def simulated_memory(ranks: int, setting: Setting) -> list[str]:
    """Each node's share of what one simulation may hold, unless the user has set a budget."""
    if value_of("--memory", setting.arguments) is not None:
        return []
    machine = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 7 // 10 >> 20
    nodes = math.ceil(ranks / setting.node_cores)
    share = min(SIMULATION_MEBIBYTES, machine) // nodes
    return [f"--memory={share + RANK_MEBIBYTES * min(ranks, setting.node_cores)}M"]
