"""Flags that change floating-point arithmetic: a build with them is right, or does not compile."""

import platform
import shutil

import pytest

from support.shell import ROOT, cached, run

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="names x86-64's flags")

OVERRIDDEN = ["-ffast-math", "-Ofast", "-funsafe-math-optimizations", "-freciprocal-math",
              "-fassociative-math -fno-signed-zeros -fno-trapping-math", "-ffinite-math-only",
              "-ffp-contract=fast -march=native"]
EACH_ALONE = [pytest.param(compiler, flags, marks=pytest.mark.slow)
              for compiler in ("gcc", "clang") for flags in [*OVERRIDDEN, "-flto -Ofast"]]
EACH_ALONE += [pytest.param("clang", "-ffp-model=fast", marks=pytest.mark.slow),
               pytest.param("gcc", "-mpc32", marks=pytest.mark.slow)]


def compiler_named(name):
    if name == "own":
        return cached("CMAKE_C_COMPILER")
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


@pytest.mark.parametrize("compiler, flags", [("own", " ".join(OVERRIDDEN)), *EACH_ALONE])
def test_the_build_overrides(compiler, flags, tmp_path):
    run("cmake", "-S", ROOT / "tests/install/flags", "-B", tmp_path, CC=compiler_named(compiler),
        CFLAGS=f"-O2 {flags}", LDFLAGS=flags)
    run("cmake", "--build", tmp_path)
    state, *values = run(tmp_path / "probe").stdout.split()
    assert state == "default"
    assert [float.fromhex(value) for value in values] == [2, 2**-29, 3 / 10]


@pytest.mark.parametrize("flags", ["-ffast-math", "-Ofast", "-funsafe-math-optimizations",
                                   "-mfpmath=387", "-mfpmath=both", "-fsingle-precision-constant"])
def test_the_kernels_refuse_what_is_not_overridden(flags):
    errors = run(compiler_named("gcc"), "-fsyntax-only", f"-I{ROOT}/src", flags,
                 ROOT / "src/kernel/simd/vector.h", status=1).stderr
    assert "remove" in errors


@pytest.mark.slow
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_the_project_is_right_with_fast_math(compiler, tmp_path):
    run("cmake", "-S", ROOT, "-B", tmp_path, "-DFQFACTOR_TESTS=ON",
        "-DCMAKE_C_FLAGS_RELEASE=-Ofast", CC=compiler_named(compiler), CFLAGS=" ".join(OVERRIDDEN))
    for test in ("kernel_transform", "kernel_residue", "kernel_matrix", "api_floats"):
        run("cmake", "--build", tmp_path, "--parallel", 2, "--target", test, seconds=1200)
        run(tmp_path / "tests" / test)
