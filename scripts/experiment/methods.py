"""The paragraph on methods for a paper, from the stored runs alone."""

import shlex
import textwrap
from typing import Iterable

from benchmark.families import FAMILIES

from .curves import Curve, shapes_of


def series(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def counted(counts: Iterable[int], noun: str) -> str:
    values = sorted(set(counts))
    return f"{series(values)} {noun}{'s' * (values != [1])}"


def program(curve: Curve) -> str:
    details = [f"{words}{curve.value(name)}" for name, words in (
        ("commit", "commit "), ("build", "SHA-256 of the executable beginning "),
        ("compiler", "compiled with "), ("libraries", "")) if curve.value(name)]
    name = f"fqfactor {curve.value('version')}".strip()
    return (f"We timed the {curve.runs[0].setting.command} command of {name}"
            + f" ({'; '.join(details)})" * bool(details)
            + f", with its {curve.value('kernels')} kernels.")


def inputs(curve: Curve) -> str:
    run, seeds = curve.runs[0], sorted({run.seed for run in curve.runs})
    setting, field = run.setting, curve.value("field")
    seeded = f"seed{'s' * (len(seeds) > 1)} {series(seeds)}"
    if not setting.family:
        return (f"The input was {setting.input_name} (SHA-256 {setting.input_sha256}), of degree "
                f"{run.degree:,}" + f" over {field}" * bool(field)
                + (f", and the random trials had the {seeded}." if len(seeds) > 1 else "."))
    usual = FAMILIES[setting.family].field
    field = f"GF({usual})" if usual[0] in "(0123456789" else f"a prime field ({usual})"
    size = (f"degree {setting.degree:,}" if setting.scaling == "strong" else
            f"degree {setting.degree:,} c^(1/{setting.exponent:g}) on c cores (weak scaling)")
    return (f"The input was its generated family {setting.family} over {field}, of {size}, "
            f"with the {seeded}.")


def machine(curve: Curve) -> str:
    setting, mpi = curve.runs[0].setting, curve.value("mpi")
    parts = [curve.value("machine"), curve.value("memory"), curve.value("system")]
    described = " [{}; {} of memory; {}]".format(*parts) * all(parts)
    if setting.simulated:
        return (f"The cluster was simulated with {mpi or 'SimGrid'} (SMPI): nodes of "
                f"{counted([setting.node_cores], 'core')}, each with a full-duplex link of "
                f"{setting.link_gbps:g} Gbit/s to a switch that never blocks. All arithmetic was "
                f"really done, on one machine{described}, and its CPU time was charged to the "
                "simulated cores. Contention for memory bandwidth was not modelled.")
    nodes = counted((point.nodes for point in curve.points), "node")
    place = f"{nodes} of a Slurm cluster" if setting.where == "slurm" else (
        "one machine" if nodes == "1 node" else nodes)
    return f"The runs were made on {place}{described}" + f", with {mpi}" * bool(mpi) + "."


def launches(curve: Curve) -> str:
    setting, threads = curve.runs[0].setting, {point.threads for point in curve.points}
    sentences = [
        f"Jobs had {counted((point.ranks for point in curve.points), 'rank')} of "
        f"{counted(threads, 'thread')}." if len(threads) == 1
        else f"Jobs had {series(shapes_of(curve.runs).split(', '))} ranks × threads."]
    budgets = curve.values("budget")  # several of them have a note
    given = {"The program's options were": shlex.join(setting.arguments),
             "A node's memory budget was": budgets[0] if len(budgets) == 1 else "",
             "The options of srun were": curve.value("srun"),
             "The environment set": curve.value("environment")}
    return " ".join(sentences + [f"{words} {value}." for words, value in given.items() if value])


def statistics(curve: Curve) -> str:
    counts = sorted({len(times) for point in curve.points for times in point.times.values()})
    often = (f"{counts[0]} to {counts[-1]} times" if len(counts) > 1
             else {1: "once", 2: "twice"}.get(counts[0], f"{counts[0]} times"))
    days = sorted({started[:10] for started in curve.values("started")})
    when = "" if not days else (f", on {days[0]}" if len(days) == 1
                                else f", from {days[0]} to {days[-1]}")
    setting, baseline = curve.runs[0].setting, curve.points[0].baseline
    sentences = [f"Each was run {often} for each seed{when}.",
                 f"Times are {'simulated' if setting.simulated else 'wall-clock'} seconds without "
                 "starting the ranks, reading and printing"
                 + (", averaged over the runs and then over the seeds."
                    if len(curve.runs) > len(curve.points) else ".")]
    if any(point.repeats > 1 for point in curve.points):
        sentences.append("Error bars are one standard deviation over the repeats.")
    if baseline and len(curve.points) > 1:
        base = "one core" if baseline[0].cores == 1 else f"{shapes_of(baseline)} ranks × threads"
        sentences.append(f"Speed-up is against {base}"
                         + ", scaled by the ratio of the cores" * (setting.scaling == "weak")
                         + ", and efficiency is the speed-up divided by the ratio of the cores.")
    inputs_run = {(run.degree, run.seed if setting.family else 0) for run in curve.runs}
    if len(inputs_run) < len(curve.runs) and "--one" not in setting.arguments:
        sentences.append("All runs on one input printed the same result.")
    return " ".join(sentences)


def methods_text(curves: list[Curve]) -> str:
    paragraphs = [" ".join([*[f"Curve {curve.name}."] * bool(curve.name), program(curve),
                            inputs(curve), machine(curve), launches(curve), statistics(curve),
                            *curve.notes]) for curve in curves]
    return "\n\n".join(textwrap.fill(paragraph, 100, break_long_words=False, break_on_hyphens=False)
                       for paragraph in paragraphs) + "\n"
