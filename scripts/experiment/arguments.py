"""The command line of scripts/scaling."""

import hashlib
import math
import sys
from argparse import ArgumentParser, Namespace
from itertools import product
from pathlib import Path

from benchmark.arguments import list_of, one_of, positive
from benchmark.families import FAMILIES
from benchmark.process import BenchmarkError

from .launchers import MOST_SIMULATED_RANKS
from .runs import LINK_GBPS, NODE_CORES, Setting
from .sweep import Request

PLOT_FORMATS = ("png", "pdf", "svg")
NO_JOBS = ("generate", "plan", "status")


def add_input_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("what is timed").add_argument
    add("--family", choices=FAMILIES, metavar="NAME",
        help=f"{', '.join(FAMILIES)} (default: word60)")
    add("--degree", type=positive, metavar="N", help="on one core (default: the benchmark's)")
    add("--input", type=Path, metavar="FILE",
        help="your own polynomial, in place of a family; - is standard input")
    add("--command", default="", metavar="NAME",
        help="such as irreducible or verify (default: factor, or roots for a family of roots)")
    add("--option", action="append", default=[], metavar="OPTION",
        help="for fqfactor, as in --option=--memory=8G; may be repeated")
    add("--exponent", type=float, default=2.0, metavar="E",
        help="weak: the degree grows as cores^(1/E) (default: 2)")


def add_run_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the runs").add_argument
    add("--ranks", type=list_of(positive), default=[1, 2], metavar="R,...", help="default: 1,2")
    add("--threads", type=list_of(positive), default=[1], metavar="T,...", help="default: 1")
    add("--seeds", type=list_of(positive), default=[1], metavar="S,...",
        help="of a family's inputs, or with --input of the random trials; times are averaged over "
             "them (default: 1)")
    add("--repeats", type=positive, default=1, metavar="N",
        help="runs of each point and seed; two or more give error bars (default: 1)")
    add("--no-baseline", action="store_true",
        help="add no run on one core; speed-up is then against the fewest cores that were run")


def add_place_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("where, if not on this machine")
    where = group.add_mutually_exclusive_group()
    where.add_argument("--slurm", dest="where", action="store_const", const="slurm",
                       default="here", help="start each run with srun")
    where.add_argument("--simulate", dest="where", action="store_const", const="simulated",
                       help="run under SimGrid, on a simulated cluster")
    add = group.add_argument
    add("--node-cores", type=int, metavar="C",
        help=f"the cores, and so the ranks, of its nodes (default: {NODE_CORES})")
    add("--link-gbps", type=float, metavar="G",
        help=f"the speed of each node's link in Gbit/s (default: {LINK_GBPS:g})")
    add("--srun", action="append", default=[], metavar="OPTION",
        help="for srun, as in --srun=--partition=short; may be repeated")


def add_output_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the results").add_argument
    add("--output", type=Path, default=Path("scaling"), metavar="DIR",
        help="the folder for runs, table and plots (default: scaling)")
    add("--plot-format", type=list_of(lambda name: one_of(PLOT_FORMATS, name)), action="extend",
        default=[], metavar="F,...",
        help="png, pdf or svg; the formats that the folder holds are redrawn too (default: png)")
    add("--one-curve", action="store_true",
        help="compare runs although their machine, program or kernel set differs, with a note")


def misuse(given: Namespace) -> str:
    simulated = given.where == "simulated"
    if simulated and given.threads != [1]:
        return "the simulator cannot run threads"
    if simulated and max(given.ranks) > MOST_SIMULATED_RANKS:
        return f"the simulator runs at most {MOST_SIMULATED_RANKS} ranks"
    if simulated and any(len(option.split()) > 1 for option in given.option):
        return "the simulator splits an --option at its blanks; write it without them"
    for option, value in (("--node-cores", given.node_cores), ("--link-gbps", given.link_gbps)):
        if value is not None and not 0 < value < math.inf:
            return f"{option} must be a positive number"
        if value is not None and not simulated:
            return f"{option} describes the simulated cluster, and needs --simulate"
    if not 0 < given.exponent < math.inf:
        return "--exponent must be positive"
    if given.input and (given.family or given.degree):
        return "--input takes the place of --family and --degree"
    if given.input and given.mode == "weak":
        return "weak scaling needs inputs of several degrees, and so a --family in place of --input"
    if given.command in NO_JOBS or given.command.startswith("-"):
        return f"--command needs a job to time, such as factor or roots, and not {given.command}"
    return ""


def parse_arguments() -> Namespace:
    parser = ArgumentParser(
        prog="scripts/scaling", usage="%(prog)s strong|weak|plot|methods [OPTIONS]",
        allow_abbrev=False, epilog="See docs/scaling.md.",
        description="Runs fqfactor on several numbers of ranks and threads, and writes a table and "
                    "plots. Runs that the folder already holds are not repeated.")
    parser.add_argument("mode", choices=["strong", "weak", "plot", "methods"],
                        help="one degree; a degree that grows with the cores; only redraw; or "
                             "print the paragraph on methods for a paper")
    for add_options in (add_input_options, add_run_options, add_place_options, add_output_options):
        add_options(parser)
    given = parser.parse_args()
    if misuse(given):
        parser.error(misuse(given))
    return given


def request_of(given: Namespace) -> Request:
    """Reads the user's input, once, so that it may be a pipe."""
    family, degree, polynomial, digest, name = "", 0, b"", "", ""
    if given.input:
        piped = given.input == Path("-")
        try:
            polynomial = sys.stdin.buffer.read() if piped else given.input.read_bytes()
        except OSError as error:
            raise BenchmarkError(f"cannot read {given.input}: {error.strerror}") from error
        digest = hashlib.sha256(polynomial).hexdigest()
        name = "standard input" if piped else given.input.name
    else:
        family = given.family or "word60"
        degree = given.degree or FAMILIES[family].degree
    setting = Setting(given.mode, given.where, family, degree, given.exponent, given.option,
                      given.node_cores or NODE_CORES, given.link_gbps or LINK_GBPS, given.command,
                      digest, name)
    shapes = {*product(given.ranks, given.threads), *[(1, 1)] * (not given.no_baseline)}
    return Request(setting, polynomial, sorted(shapes), given.seeds, given.repeats, given.srun,
                   given.one_curve)
