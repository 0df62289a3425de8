"""Other compilers, MPI libraries and FLINT versions. Each builds afresh."""

import os
import shutil

import pytest

from support.shell import ROOT, run

pytestmark = pytest.mark.slow


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def build_and_test(folder, *options):
    run(ROOT / "scripts/test", "-DFQFACTOR_WERROR=ON", *options, seconds=1400,
        FQFACTOR_BUILD_DIR=folder, FQFACTOR_TEST_SCALE=0.2)


def test_clang_and_mpich(tmp_path):
    build_and_test(tmp_path, f"-DCMAKE_C_COMPILER={program('clang')}",
                   f"-DMPI_C_COMPILER={program('mpicc.mpich')}",
                   f"-DMPIEXEC_EXECUTABLE={program('mpiexec.mpich')}")


def test_gcc_11(tmp_path):
    build_and_test(tmp_path, f"-DCMAKE_C_COMPILER={program('gcc-11')}")


def test_another_flint(tmp_path):
    prefix = os.environ.get("FQFACTOR_TEST_FLINT_PREFIX")
    if not prefix:
        pytest.skip("FQFACTOR_TEST_FLINT_PREFIX names no installed FLINT")
    build_and_test(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
