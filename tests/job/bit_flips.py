"""Flips three bits in the memory of running jobs, and counts how the jobs end.

Each bit is in a page that the job has touched, in a private writable mapping of a megabyte or more
that is no stack and no file, or in its shared window. Those hold pointers too, so some jobs crash.

    cd tests && python3 -m job.bit_flips ../build/fqfactor --runs 300
"""

import argparse
import collections
import contextlib
import itertools
import os
import random
import re
import subprocess
import tempfile
import time
from pathlib import Path

from job.checkpoints import descendants, kill

MPIRUN = Path(__file__).resolve().parents[2] / "scripts/lib/mpirun-here"
PAGE = os.sysconf("SC_PAGESIZE")
OUTCOMES = ("right", "stopped", "crashed", "hung", "wrong")

# A field for each back end, and a degree at which `factor` takes some tenths of a second.
FIELDS = {"2^60-93": 3000, "2^255-19": 800, "2": 30000, "65537^4": 700, "2^64": 900}
COMMANDS = ("factor", "degrees", "roots", "squarefree", "irreducible", "verify", "max-degree")
SHAPES = {"one thread": (1, 1), "two threads": (1, 2), "two ranks": (2, 1)}
Job = collections.namedtuple("Job", "words output seconds")


def call(*words):
    return subprocess.run([str(word) for word in words], check=True, capture_output=True,
                          stdin=subprocess.DEVNULL).stdout


def prepare(program, folder, field, command, degree):
    """The arguments of a job on an input of that degree."""
    def generate(family, size, seed=1):
        *heading, poly = call(program, "generate", family, "--field", field, "--degree", size,
                              "--seed", seed).splitlines()
        return b"\n".join(heading) + b"\n", poly

    path = folder / f"{command}-{field}"
    heading, poly = generate("split" if command == "roots" and field != "2" else "random", degree)
    if command == "squarefree":
        poly = b"(%s)^2 * (%s)" % (generate("random", degree // 2, 2)[1], poly)
    path.write_bytes(heading + poly)
    if command == "irreducible":
        path.write_bytes(heading + call(program, "factor", path).splitlines()[-1])
    if command == "verify":
        call(program, "factor", path, "--format", "json", "--output", f"{path}.json")
        return ["verify", path, "--factors", f"{path}.json"]
    if command == "max-degree":
        return ["factor", path, "--max-degree", max(1, FIELDS[field] // 20)]
    return [command, path]


def make_job(program, folder, field, command):
    """Raises the degree until the job takes a fifth of a second of CPU time."""
    degree = FIELDS[field]
    while True:
        words = prepare(program, folder, field, command, degree)
        before = os.times()
        output = call(program, *words, "--threads", 1)
        seconds = sum(os.times()[2:4]) - sum(before[2:4])
        if seconds >= 0.2:
            return Job(words, output, seconds)
        degree = int(degree * min(4, (0.3 / max(seconds, 0.01)) ** 0.6))


def cpu_seconds(pid):
    return sum(int(stat.read_text().split()[0])
               for stat in Path(f"/proc/{pid}/task").glob("*/schedstat")) / 1e9


def touched_pages(pid):
    """A thread's stack is the mapping above a guard page."""
    pages, guard_end = [], 0
    with open(f"/proc/{pid}/pagemap", "rb", buffering=0) as pagemap:
        for line in Path(f"/proc/{pid}/maps").read_text().splitlines():
            span, rights, _, _, _, *name = line.split()
            start, end = (int(number, 16) for number in span.split("-"))
            if (rights.startswith("rw") and end - start >= 1 << 20 and start != guard_end
                    and re.fullmatch(r"|\[heap\]|.*(osc_sm|fqfactor-).*", "".join(name))):
                entries = os.pread(pagemap.fileno(), (end - start) // PAGE * 8, start // PAGE * 8)
                pages += [start + i * PAGE for i, top in enumerate(entries[7::8]) if top & 0x80]
            guard_end = end if rights == "---p" and end - start <= 16 * PAGE else 0
    return pages


def flip(pid, chance):
    """Huge pages count as touched from end to end, so pages of zeros are passed over."""
    pages = touched_pages(pid)
    with open(f"/proc/{pid}/mem", "r+b", buffering=0) as memory:
        for page in chance.sample(pages, min(len(pages), 100)):
            if any(os.pread(memory.fileno(), PAGE, page)):
                place = page + chance.randrange(PAGE)
                byte = os.pread(memory.fileno(), 1, place)[0]
                os.pwrite(memory.fileno(), bytes([byte ^ 1 << chance.randrange(8)]), place)
                return True
    return False


def disturb(process, ranks, seconds, chance):
    """The moments go by the CPU time used, which the machine's load does not change."""
    moments = sorted(chance.uniform(0.05, 0.9) * seconds for _ in range(3))
    deadline = time.monotonic() + 60
    while moments and process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.002)
        with contextlib.suppress(OSError, IndexError):
            pids = descendants(process.pid)[-ranks:]
            starting = 0.04 * ranks if ranks > 1 else 0
            if (all(Path(f"/proc/{pid}/exe").resolve().name == "fqfactor" for pid in pids)
                    and sum(map(cpu_seconds, pids)) >= starting + moments[0]
                    and flip(chance.choice(pids), chance)):
                moments.pop(0)
    return 3 - len(moments)


def run_once(program, folder, job, shape, chance):
    """The outcome, the number of bits flipped, and what the job said."""
    ranks, threads = SHAPES[shape]
    words = [*([MPIRUN, ranks] if ranks > 1 else []), program, *job.words, "--threads", threads]
    variables = {**os.environ, "TMPDIR": str(folder), "OMPI_MCA_odls_base_sigkill_timeout": "0",
                 "OMPI_MCA_btl_vader_backing_directory": str(folder)}
    with open(folder / "output", "wb") as output, open(folder / "errors", "wb") as errors:
        process = subprocess.Popen([str(word) for word in words], stdin=subprocess.DEVNULL,
                                   stdout=output, stderr=errors, env=variables)
    flipped = disturb(process, ranks, job.seconds, chance)
    try:
        status = process.wait(30)
    except subprocess.TimeoutExpired:
        kill(descendants(process.pid))
        process.wait()
        status = None
    said = f"status {status}: " + (folder / "errors").read_text(errors="replace")
    if status == 0:
        return "right" if (folder / "output").read_bytes() == job.output else "wrong", flipped, said
    # Status 1 is the verdict of `verify` on a result that is right.
    verdict = status == 1 and "fqfactor: " in said
    return ("hung" if status is None else "wrong" if verdict
            else "stopped" if status in (2, 3, 4) else "crashed"), flipped, said


def campaign(program, runs, seed=1):
    """Counts the outcomes of that many runs that got a flip, and as `redone` the right ones that
    reported a failed check. All others are printed."""
    cases = list(itertools.product(FIELDS, COMMANDS, SHAPES))
    random.Random(seed).shuffle(cases)
    counts, jobs = collections.Counter(), {}
    with tempfile.TemporaryDirectory() as name:
        for number, (field, command, shape) in enumerate(itertools.cycle(cases)):
            if sum(counts[outcome] for outcome in OUTCOMES) == runs:
                return counts
            if (field, command) not in jobs:
                jobs[field, command] = make_job(program, Path(name), field, command)
            outcome, flipped, said = run_once(program, Path(name), jobs[field, command], shape,
                                              random.Random(f"{seed} {number}"))
            counts[outcome if flipped else "missed"] += 1
            counts["redone"] += outcome == "right" and "fail" in said
            assert counts["missed"] < 10 + runs, "the jobs' memory cannot be reached"
            if outcome != "right":
                print(f"{number}: {outcome}: {command} over GF({field}), {shape}, {said[:1500]!r}",
                      flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program", type=Path)
    parser.add_argument("--runs", type=int, default=105)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    found = campaign(arguments.program.resolve(), arguments.runs, arguments.seed)
    print(", ".join(f"{found[key]} {key}" for key in (*OUTCOMES, "redone", "missed")))
