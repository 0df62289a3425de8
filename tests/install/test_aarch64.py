"""A build by Debian's cross compiler, run under qemu-user. It downloads Debian's libraries for
arm64 into a folder of its own, and needs no root."""

import os
import shutil

import pytest

from benchmark.families import FAMILIES
from support.shell import PROGRAM, ROOT, run

pytestmark = pytest.mark.slow

COMPILER, EMULATOR = "aarch64-linux-gnu-gcc", "qemu-aarch64"
PACKAGES = ["libc6-dev", "libflint-dev", "libxxhash-dev", "libjansson-dev", "zlib1g-dev",
            "libcmocka-dev", "libmpich12"]
TESTS = ["kernel_binary", "kernel_binary_field", "kernel_matrix", "kernel_montgomery",
         "kernel_residue", "kernel_sets", "kernel_transform", "ring_direct"]

WITHOUT_PMULL = """#include <sys/auxv.h>
unsigned long __getauxval(unsigned long type);
unsigned long getauxval(unsigned long type)
{
    return __getauxval(type) & (type == AT_HWCAP ? ~(unsigned long)HWCAP_PMULL : ~0UL);
}
"""


@pytest.fixture(scope="module")
def system_root(tmp_path_factory):
    for name in (COMPILER, EMULATOR, "apt-get"):
        if not shutil.which(name):
            pytest.skip(f"{name} is not installed")
    state, root = tmp_path_factory.mktemp("apt"), tmp_path_factory.mktemp("arm64")
    for folder in ("lists", "archives"):
        (state / folder / "partial").mkdir(parents=True)
    (state / "status").touch()
    options = {"APT::Architecture": "arm64", "APT::Architectures": "arm64", "Dir::State": state,
               "Dir::State::status": state / "status", "Dir::Cache": state}
    apt = ["apt-get", "-qq", *[f"-o{name}={value}" for name, value in options.items()]]
    run(*apt, "update")
    run(*apt, "install", "--download-only", "--no-install-recommends", *PACKAGES)
    run(*apt, "download", "libmpich-dev", cwd=state / "archives")  # without its compilers
    for package in state.glob("archives/*.deb"):
        run("dpkg-deb", "--extract", package, root)
    for link in list(root.rglob("*")):
        if link.is_symlink() and (target := os.readlink(link)).startswith("/"):
            link.unlink()
            link.symlink_to(f"{root}{target}")
    return root


@pytest.fixture(scope="module")
def build(system_root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    libraries = [system_root / f"{prefix}/aarch64-linux-gnu" for prefix in ("usr/lib", "lib")]
    options = {
        "FQFACTOR_TESTS": "ON", "FQFACTOR_WERROR": "ON", "CMAKE_C_COMPILER": COMPILER,
        "CMAKE_SYSTEM_NAME": "Linux", "CMAKE_SYSTEM_PROCESSOR": "aarch64",
        "CMAKE_SYSROOT": system_root, "CMAKE_FIND_ROOT_PATH_MODE_PROGRAM": "NEVER",
        "CMAKE_EXE_LINKER_FLAGS": " ".join(f"-Wl,-rpath-link,{path}" for path in libraries),
        "CMAKE_SKIP_RPATH": "ON", "MPI_SKIP_COMPILER_WRAPPER": "ON",
        "MPI_C_LIB_NAMES": "mpich",
        "MPI_mpich_LIBRARY": libraries[0] / "libmpich.so.12",
        "MPI_C_HEADER_DIR": system_root / "usr/include/aarch64-linux-gnu/mpich"}
    run("cmake", "-S", ROOT, "-B", folder,
        *[f"-D{name}={value}" for name, value in options.items()], CFLAGS=None, LDFLAGS=None,
        PKG_CONFIG_LIBDIR=folder)  # hides the MPI of this machine
    run("cmake", "--build", folder, "--parallel", 2, "--target", "fqfactor", *TESTS, seconds=1200)
    return folder


@pytest.fixture
def emulate(system_root, build):
    def emulate(program, *arguments, preload="", kernels=None, **options):
        return run(EMULATOR, "-L", system_root, "-E", f"LD_PRELOAD={preload}", build / program,
                   *arguments, FQFACTOR_KERNELS=kernels, **options)
    return emulate


@pytest.mark.parametrize("test", TESTS)
def test_the_neon_kernels_agree_with_flint(emulate, test):
    emulate(f"tests/{test}", kernels="neon", seconds=900)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_answers_are_those_of_this_machine(emulate, family):
    degree = {"gf2": 6000, "shoup": 96}.get(family, 128)
    text = run(PROGRAM, "generate", family, "--degree", degree).stdout
    expected = run(PROGRAM, FAMILIES[family].job, text=text).stdout
    for kernels in ("neon", "portable"):
        assert emulate("fqfactor", FAMILIES[family].job, text=text,
                       kernels=kernels).stdout == expected


def test_neon_is_chosen_only_with_pmull(emulate, tmp_path):
    assert "kernels: neon " in emulate("fqfactor", "--version").stdout
    library = tmp_path / "without_pmull.so"
    run(COMPILER, "-shared", "-fPIC", "-x", "c", "-", "-o", library, text=WITHOUT_PMULL)
    assert "kernels: portable " in emulate("fqfactor", "--version", preload=library).stdout
    refusal = emulate("fqfactor", "--version", preload=library, kernels="neon", status=2)
    assert "this CPU runs those up to portable512" in refusal.stderr
