"""scripts/run, with stand-ins for the package tools and CMake."""

import pytest

from support.shell import PROGRAM, ROOT, run

SCRIPT = ROOT / "scripts/run"
JOB = ["factor", "--field", "7"]

STAND_INS = {
    "dpkg-query": 'shift 3; for p; do [ "$p" = "$MISSING" ] || echo "installed $p"; done',
    "apt-get": 'cat; echo "apt-get $*"',
    "sudo": '[ "$1" = -v ] || [ "$1" = -n ] || exec "$@"',
    "cmake": 'cat; echo "cmake $*"; exit "${CMAKE_STATUS:-0}"',
}


@pytest.fixture
def start(tmp_path):
    """Runs the script in tmp_path. Each stand-in chatters, and would swallow standard input."""
    tools = tmp_path / "tools"
    tools.mkdir()
    for name, body in STAND_INS.items():
        (tools / name).write_text(f"#!/bin/sh\n{body}\n")
        (tools / name).chmod(0o755)
    (tools / "fqfactor").symlink_to(PROGRAM)

    def start(*arguments, **keywords):
        return run("sh", "-c", 'PATH=$0:$PATH exec "$@"', tools, SCRIPT, *arguments, cwd=tmp_path,
                   FQFACTOR_BUILD_DIR=tools, **keywords)
    return start


@pytest.mark.parametrize("ranks", [[], ["-n", "3"]])
def test_input_and_output_are_the_programs_alone(start, ranks):
    result = start(*ranks, *JOB, text="x^2 - 1", MISSING="libflint-dev")
    assert result.stdout == run(PROGRAM, *JOB, text="x^2 - 1").stdout
    assert "install -y --no-install-recommends libflint-dev\n" in result.stderr
    assert "cmake --build" in result.stderr


def test_files_are_found_from_the_callers_folder(start, tmp_path):
    (tmp_path / "my input").write_text("x^2 - 1")
    result = start(*JOB, "my input", "--output", "result")
    assert "(x + 6)" in (tmp_path / "result").read_text()
    assert "apt-get" not in result.stderr


def test_the_programs_status_is_kept(start):
    start(*JOB, "no-such-file", status=3)


def test_a_failed_build_runs_nothing(start):
    result = start(*JOB, text="x", status=3, CMAKE_STATUS=1)
    assert result.stdout == "" and "libflint-dev" in result.stderr


@pytest.mark.parametrize("arguments", [["-n"], ["-n", "0"], ["-n", "factor"]])
def test_a_bad_number_of_ranks_is_refused(start, arguments):
    assert "number of ranks" in start(*arguments, status=2).stderr
