"""Each x86 set holds only instructions of the CPUs that choose it, and is chosen where it runs."""

import platform
import re
import shutil
from pathlib import Path

import pytest

from support.shell import BUILD, PROGRAM, cached, not_sanitized, run

pytestmark = [not_sanitized,
              pytest.mark.skipif(platform.machine() != "x86_64", reason="names x86-64's sets")]

# What each set adds to those before it, as /proc/cpuinfo and as GNU as name it.
CPU_FLAGS = {"avx2": "avx2 fma pclmulqdq bmi2", "avx512f": "avx512f avx512dq avx512bw avx512vl",
             "avx512": "avx512ifma avx512_vnni avx512vbmi gfni vpclmulqdq"}
EXTENSIONS = {"portable": "ibt", "avx2": "avx2 fma pclmul bmi2 prfchw popcnt",
              "avx512f": "avx512f avx512dq avx512bw avx512vl",
              "avx512": "avx512ifma avx512_vnni avx512vbmi gfni vpclmulqdq"}


def instructions_of(kernels):
    """Without jumps and padding, whose listing is no assembly."""
    if re.search(r"(^| )-(m(arch|avx|sse|bmi|fma)|flto)", cached("CMAKE_C_FLAGS")):
        pytest.skip("CFLAGS choose the instructions")
    objects = list((BUILD / f"CMakeFiles/kernels_{kernels}.dir").rglob("*.o"))
    if not objects:
        pytest.skip("needs the build's object files")
    listing = run("objdump", "-d", "--no-show-raw-insn", *objects).stdout
    lines = {line.strip() for line in re.findall(r"^ *[0-9a-f]+:\t([^#\n]*)", listing, re.M)}
    # A compiler writes tzcnt for every CPU, as the others read it as bsf.
    return sorted(line.replace("tzcnt", "bsf") for line in lines if not re.search("<|nop", line))


def unknown_to(kernels, instructions, folder):
    """The mnemonics of those that the assembler refuses, given only the extensions of that set."""
    sets = list(EXTENSIONS)
    extensions = [name for own in sets[:sets.index(kernels) + 1]
                  for name in EXTENSIONS[own].split()]
    result = run("as", "-march=" + "+".join(["generic64", *extensions]), "-o", folder / "all.o",
                 text="\n".join([*instructions, ""]), status=None, LC_ALL="C")
    lines = re.findall(r":(\d+): Error", result.stderr)
    assert bool(lines) == bool(result.returncode), result.stderr
    return {instructions[int(line) - 1].split()[0] for line in lines}


@pytest.mark.parametrize("kernels", EXTENSIONS)
def test_a_set_holds_no_instruction_beyond_its_own(kernels, tmp_path):
    instructions = instructions_of(kernels)
    assert len(instructions) > 1000
    assert unknown_to(kernels, instructions, tmp_path) == set()


def test_the_instructions_of_a_later_set_are_noticed(tmp_path):
    beyond = unknown_to("avx512f", instructions_of("avx512"), tmp_path)
    assert {"vpmadd52luq", "vpdpbusd", "vpermb", "vgf2p8affineqb", "vpclmullqlqdq"} <= beyond
    assert {"vpmaddwd", "vpmullq"} <= unknown_to("avx2", instructions_of("avx512f"), tmp_path)


def available(*emulator):
    version = run(*emulator, PROGRAM, "--version", FQFACTOR_KERNELS=None).stdout
    return re.search(r"\(available: portable portable512(.*)\)", version)[1].split()


def test_the_sets_on_offer_are_those_of_the_cpu():
    flags = set(re.search(r"^flags.*", Path("/proc/cpuinfo").read_text(), re.M)[0].split())
    expected = []
    for name, needed in CPU_FLAGS.items():
        if not flags.issuperset(needed.split()):
            break
        expected.append(name)
    assert available() == expected


@pytest.mark.slow
@pytest.mark.parametrize("cpu, sets", [("Nehalem", []), ("Haswell,-pclmulqdq", []),
                                       ("Haswell", ["avx2"]), ("EPYC-Rome", ["avx2"])])
def test_an_older_cpu_gets_a_set_that_it_runs(cpu, sets):
    emulator = [shutil.which("qemu-x86_64") or pytest.skip("qemu-user is not installed"),
                "-cpu", cpu]
    assert available(*emulator) == sets
    for family in ("big255", "gf2x128"):
        text = run(PROGRAM, "generate", family, "--degree", 40).stdout
        assert (run(*emulator, PROGRAM, "factor", text=text, FQFACTOR_KERNELS=None).stdout
                == run(PROGRAM, "factor", text=text).stdout)
