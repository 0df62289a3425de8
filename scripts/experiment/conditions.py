"""Finding out the conditions of a run: the machine, the program and what surrounds them.

They are stored with the run, as texts by name. curves.py says what a difference means.
"""

import hashlib
import os
import re
import shlex
import shutil
import sys
from pathlib import Path
from typing import Iterable

from benchmark.process import Argument, BenchmarkError, output_of

# A compute node need not have Python. Where lscpu is missing, /proc/cpuinfo says nearly as much.
DESCRIBE_NODE = '''{
    echo "host: $(uname -n)"; echo "kernel: $(uname -sr)"; echo "architecture: $(uname -m)"
    echo "cpus: $(grep -c ^processor /proc/cpuinfo)"
    sed -n 's/"//g; s/^PRETTY_NAME=/system: /p' /etc/os-release
    grep MemTotal /proc/meminfo; LC_ALL=C lscpu || sed /^$/q /proc/cpuinfo
} 2>/dev/null'''

ASK_MPI = '''import ctypes, sys
text = ctypes.create_string_buffer(1 << 16)
ctypes.CDLL(sys.argv[1]).MPI_Get_library_version(text, ctypes.byref(ctypes.c_int()))
print(text.value.decode())'''

TUNING_VARIABLES = ("OMPI_MCA_", "PMIX_MCA_", "PRTE_MCA_", "MPICH_", "MPIR_CVAR_", "UCX_", "FI_",
                    "MALLOC_", "SLURM_MPI_TYPE", "FQFACTOR_SHM_LIMIT")


def describing_nodes(folder: Path) -> list[Argument]:
    """Goes before the program: each node's first task describes it in a file of the folder."""
    return ["sh", "-c", f'[ "${{SLURM_LOCALID:-0}}" != 0 ] || {DESCRIBE_NODE} '
                        '>"$0/node-$(uname -n)"; exec "$@"', folder]


def each_once(texts: Iterable[str], separator: str = " and ") -> str:
    return separator.join(sorted(set(texts) - {""}))


def node_conditions(description: str) -> dict[str, str]:
    pairs = [line.partition(":") for line in reversed(description.splitlines())]
    said = {name.strip().lower(): value.strip() for name, _, value in pairs}
    processor = said.get("model name", said.get("architecture", "unknown"))
    if "cpu family" in said and "model" in said:  # a virtual machine's name may tell little
        processor += f" (family {said['cpu family']}, model {said['model']})"
    cpus = int(said.get("cpus") or 0)
    cores = cpus // int(said.get("thread(s) per core") or 1)
    memory = int(said.get("memtotal", "0").split()[0]) / 2**20
    return {"machine": f"{processor}, {cores} core{'s' * (cores != 1)}"
                       + f" with {cpus} hardware threads" * (cpus != cores),
            "memory": f"{memory:.0f} GiB", "hosts": said.get("host", ""),
            "system": ", ".join(said[name] for name in ("system", "kernel") if name in said)}


def of_nodes(folder: Path) -> dict[str, str]:
    """From the files that `describing_nodes` has left in the folder."""
    nodes = [node_conditions(path.read_text(errors="replace")) for path in folder.glob("node-*")]
    return {name: each_once((node[name] for node in nodes), "," if name == "hosts" else " and ")
            for name in (nodes[0] if nodes else [])}


def optional_output(*command: Argument) -> str:
    """For what is good to know, and no reason to stop."""
    try:
        return output_of(*command)
    except BenchmarkError:
        return ""


def mpi_of(program: str) -> str:
    """The library that the program loads, which need not be that of the mpirun on the PATH."""
    library = re.search(r"=> (/.*/libmpi(?:ch)?\.so\S*)", optional_output("ldd", program))
    version = optional_output(sys.executable, "-c", ASK_MPI, library[1]) if library else ""
    return " ".join(re.split(r"[,\n]", version)[0].replace("Version:", "").split())


def of_program(name: str) -> dict[str, str]:
    """Builds between two releases have one version number, so a checksum tells them apart."""
    content = Path(shutil.which(name) or name).read_bytes()
    # What clang has built also bears the mark of the gcc that built the C library's start-up code.
    marks = [(compiler, re.search(pattern, content)) for compiler, pattern in (
        ("clang", rb"clang version (\d[\d.]*)"), ("gcc", rb"GCC: \([^\0]*\) (\d[\d.]*)"))]
    return {"build": hashlib.sha256(content).hexdigest()[:8],
            "compiler": next((f"{by} {mark[1].decode()}" for by, mark in marks if mark), "")}


def of_version(printed: str) -> dict[str, str]:
    """From the output of --version."""
    found = re.search(r"^fqfactor (.*)\nkernels: (\S+).*\n(.*)", printed, re.MULTILINE)
    if not found:
        raise BenchmarkError(f"FQFACTOR is not fqfactor: its --version prints {printed[:200]!r}")
    return dict(zip(("version", "kernels", "libraries"), found.groups()))


def of_environment() -> dict[str, str]:
    return {"environment": shlex.join(f"{name}={os.environ[name]}" for name in sorted(os.environ)
                                      if name.startswith(TUNING_VARIABLES))}
