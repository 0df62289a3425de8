"""Runs the docs' commands from their text, scaled down, with stand-ins for Slurm and for root.

A new example is run with no edit here. Those that show their output belong to cli/test_manual.py,
and those of the library to install/test_install.py.
"""

import os
import re
import shutil
from pathlib import Path

import pytest

from docs.pages import EXAMPLES, FENCED, PAGES, blocks_of, scaled_down
from support.shell import BUILD, MPIRUN, PROGRAM, ROOT, cached, not_sanitized, run

pytestmark = not_sanitized

STAND_INS = Path(__file__).with_name("stand-ins")
BUILDING = [example for example in EXAMPLES if example.has(r"cmake|cpack|scripts/(run|test)")]
RUNNING = [pytest.param(example, marks=[pytest.mark.slow] * example.has("--simulate|bench kernels"))
           for example in EXAMPLES if example not in BUILDING]


def run_lines(lines, folder, path=(), **environment):
    """Each line must succeed as a whole, which `set -e` does not ask of `a && b`."""
    path = ":".join(map(str, [STAND_INS, *path, os.environ["PATH"]]))
    settings = {"PATH": path, "MPIRUN_HERE": MPIRUN,
                "FQFACTOR_MPIEXEC": cached("MPIEXEC_EXECUTABLE"), **environment}
    done = [run("bash", "-o", "pipefail", "-c", scaled_down(line), cwd=folder, seconds=1200,
                **settings) for line in lines]
    return "".join(each.stdout + each.stderr for each in done)


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """The build's products, in a folder where the scripts can add theirs beside other tests."""
    folder = tmp_path_factory.mktemp("build")
    for product in BUILD.iterdir():
        if product.is_file():
            (folder / product.name).symlink_to(product.resolve())
    return folder


@pytest.mark.parametrize("example", RUNNING, ids=str)
def test_an_example_runs(example, build, tmp_path):
    if example.has("--simulate") and not shutil.which("smpirun"):
        pytest.skip("needs SimGrid")
    (tmp_path / "scripts").symlink_to(ROOT / "scripts")
    run(PROGRAM, "generate", "word60", "--degree", 150, "--output", tmp_path / "input.txt")
    expected = run(PROGRAM, "factor", tmp_path / "input.txt").stdout
    needs_runs = example.has("scaling (plot|methods)")
    earlier = ["scripts/scaling strong --ranks 1 --output DIR"] * needs_runs
    printed = run_lines([*earlier, *example.lines], tmp_path, [build], FQFACTOR=PROGRAM,
                        FQFACTOR_BUILD_DIR=build)
    outputs = [(line, tmp_path / name) for line in map(scaled_down, example.lines)
               for name in re.findall(r" (?:>|--output|--plot|--csv|--json|--stats) (\S+)", line)]
    assert printed or outputs
    for line, output in outputs:
        assert (output / "scaling.csv" if "scripts/scaling" in line else output).stat().st_size
        if " factor " in line and output.suffix == ".txt":
            assert output.read_text() == expected


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """One for all the examples, so that only the first has to compile everything."""
    folder = tmp_path_factory.mktemp("checkout")
    for name in ("src", "mpi", "scripts", "tests", "docs"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("CMakeLists.txt", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("example", BUILDING, ids=str)
def test_an_example_builds(example, checkout, tmp_path):
    if example.has("micromamba"):
        pytest.skip("install/test_conda.py runs it")
    printed = run_lines(example.lines, checkout, HOME=tmp_path, FQFACTOR=None,
                        FQFACTOR_BUILD_DIR=None, FQFACTOR_MPIEXEC=shutil.which("mpirun"))
    assert "variables were not used" not in printed
    if example.has("scripts/test"):
        assert re.search(r"Total Tests: [1-9]", printed)
    if example.has(r"cmake --install|apt install"):
        (program,) = tmp_path.rglob("bin/fqfactor")
        assert run(program, "roots", "--field", 7, "-e", "x - 3").stdout.endswith("\n3\n")


def test_every_fenced_block_is_of_a_kind_that_a_test_runs():
    for page, text in PAGES.items():
        kinds = {"console", "c", "cmake"} if page == "library.md" else {"console", "sh"}
        assert {kind for kind, _ in FENCED.findall(text)} <= kinds, page
        assert "```" not in FENCED.sub("", text), page


def test_examples_are_found_in_every_form():
    page = ("Text.\n\n    one \\\n        two # why\n    three\n\n```sh\nfour\n```\n\n"
            "`fqfactor plan` or `fqfactor roots\nOPTIONS FILE`\n\n| a | `--one` |\n| --- | --- |\n")
    assert list(blocks_of(page)) == [["four"], ["one two", "three"],
                                     ["fqfactor roots  FILE", "fqfactor roots --one FILE"]]


@pytest.mark.parametrize("line", [
    "fqfactor factor --checkpoints saved input.txt", "fqfactor generate word60 --degree 16,000",
    "mpirun -n 128 fqfactor factor missing.txt", "false && true",
    "sbatch --tasks-a-node=2 scripts/slurm/job.sbatch factor input.txt"])
def test_a_wrong_example_fails(line, build, tmp_path):
    (tmp_path / "scripts").symlink_to(ROOT / "scripts")
    (tmp_path / "input.txt").write_text("field: GF(7)\nx + 1")
    with pytest.raises(AssertionError):
        run_lines([line], tmp_path, [build])
