"""The command line of scripts/scaling."""

import argparse
import hashlib
import json
import math
import os
import sys
import tempfile
from itertools import product
from pathlib import Path

from benchmark.families import FAMILIES
from benchmark.process import Argument, BenchmarkError, output_of

from . import launchers
from .runs import (LINK_GBPS, NODE_CORES, Run, Setting, check_results, load_runs, points_of,
                   write_table)


def counts(text: str) -> list[int]:
    values = [int(word) for word in text.split(",")]
    if min(values) < 1:
        raise ValueError(text)
    return values


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/scaling", allow_abbrev=False,
        description="Runs fqfactor on several numbers of ranks and threads, and writes a table and "
                    "plots. Runs that the folder already holds are not repeated.")
    parser.add_argument("mode", choices=["strong", "weak", "plot"],
                        help="one degree; a degree that grows with the cores; or only redraw")
    parser.add_argument("--output", type=Path, default=Path("scaling"), metavar="DIR",
                        help="the folder for runs, table and plots (default: scaling)")
    parser.add_argument("--family", choices=FAMILIES, default="word60", metavar="NAME",
                        help=f"{', '.join(FAMILIES)} (default: word60)")
    parser.add_argument("--degree", type=int, help="on one core (default: the benchmark's)")
    parser.add_argument("--ranks", type=counts, default=[1, 2], metavar="R,...",
                        help="default: 1,2")
    parser.add_argument("--threads", type=counts, default=[1], metavar="T,...", help="default: 1")
    parser.add_argument("--seeds", type=counts, default=[1], metavar="S,...",
                        help="of the inputs; times are averaged over them (default: 1)")
    parser.add_argument("--exponent", type=float, default=2.0,
                        help="weak: the degree grows as cores^(1/EXPONENT) (default: 2)")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--slurm", dest="where", action="store_const", const="slurm",
                       default="here", help="start each run with srun")
    where.add_argument("--simulate", dest="where", action="store_const", const="simulated",
                       help="run under SimGrid, on a simulated cluster")
    parser.add_argument("--node-cores", type=int, metavar="C",
                        help=f"the cores, and so the ranks, of its nodes (default: {NODE_CORES})")
    parser.add_argument("--link-gbps", type=float, metavar="G",
                        help=f"the speed of each node's link in Gbit/s (default: {LINK_GBPS:g})")
    parser.add_argument("--srun", action="append", default=[], metavar="OPTION",
                        help="for srun, as in --srun=--partition=short; may be repeated")
    parser.add_argument("--option", action="append", default=[], metavar="OPTION",
                        help="for fqfactor, as in --option=--memory=8G; may be repeated")
    arguments = parser.parse_args()
    if arguments.where == "simulated" and arguments.threads != [1]:
        parser.error("the simulator cannot run threads")
    if arguments.where == "simulated" and max(arguments.ranks) > launchers.MOST_SIMULATED_RANKS:
        parser.error(f"the simulator runs at most {launchers.MOST_SIMULATED_RANKS} ranks")
    for option, value in (("--node-cores", arguments.node_cores),
                          ("--link-gbps", arguments.link_gbps)):
        if value is not None and not 0 < value < math.inf:
            parser.error(f"{option} must be a positive number")
        if value is not None and arguments.where != "simulated":
            parser.error(f"{option} describes the simulated cluster, and needs --simulate")
    if arguments.exponent <= 0:
        parser.error("--exponent must be positive")
    return arguments


def measure(setting: Setting, seed: int, ranks: int, threads: int, srun: list[str],
            scratch: Path) -> Run:
    polynomial, result, stats = (scratch / name for name in ("input", "result", "stats"))
    output_of(os.environ["FQFACTOR"], "generate", setting.family, "--seed", seed,
              "--degree", setting.degree_on(ranks * threads), "--output", polynomial)
    program: list[Argument] = (
        launchers.simulated(ranks, setting, scratch) if setting.where == "simulated"
        else launchers.through_slurm(ranks, threads, srun) if setting.where == "slurm"
        else launchers.here(ranks))
    cluster = launchers.simulated_memory(ranks, setting) if setting.where == "simulated" else []
    if setting.link_gbps != LINK_GBPS:
        cluster.append(f"--link-gbps={setting.link_gbps}")
    output_of(*program, FAMILIES[setting.family].job, "--threads", threads, "--quiet",
              "--output", result, "--stats", stats, *cluster, *setting.arguments, polynomial)
    return Run(setting, seed, ranks, threads, hashlib.sha256(result.read_bytes()).hexdigest(),
               json.loads(stats.read_text()))


def sweep(arguments: argparse.Namespace) -> None:
    folder = arguments.output.resolve()
    setting = Setting(arguments.mode, arguments.where, arguments.family,
                      arguments.degree or FAMILIES[arguments.family].degree, arguments.exponent,
                      arguments.option, arguments.node_cores or NODE_CORES,
                      arguments.link_gbps or LINK_GBPS)
    stored = load_runs(folder)
    if any(run.setting != setting for run in stored):
        raise BenchmarkError(f"{folder} holds another experiment; name a new --output")
    folder.mkdir(parents=True, exist_ok=True)
    shapes = sorted({(1, 1), *product(arguments.ranks, arguments.threads)})
    for seed, (ranks, threads) in product(arguments.seeds, shapes):
        if any((run.seed, run.ranks, run.threads) == (seed, ranks, threads) for run in stored):
            continue
        # In the output folder, since the nodes of a cluster do not share /tmp.
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            run = measure(setting, seed, ranks, threads, arguments.srun, Path(scratch))
        run.save(folder)
        print(f"seed {seed}, {ranks} x {threads}: {run.stats['seconds']:.3g} s", file=sys.stderr)


def report(folder: Path) -> None:
    runs = load_runs(folder)
    check_results(runs)
    points = points_of(runs)
    write_table(points, folder / "scaling.csv")
    from .plots import plot_all  # --help works without matplotlib
    plot_all(points, folder)
    print(f"{runs[0].setting.title}\nranks threads  seconds speed-up efficiency  busy")
    for point in points:
        print(f"{point.ranks:5} {point.threads:7} {point.seconds:8.3f} {point.speedup:8.2f} "
              f"{point.efficiency:10.0%} {point.busy:5.0%}")


def main() -> None:
    arguments = parse_arguments()
    try:
        if arguments.mode != "plot":
            sweep(arguments)
        report(arguments.output)
    except (BenchmarkError, OSError) as error:
        sys.exit(f"scaling: {error}")


if __name__ == "__main__":
    main()
