"""Runs a test's commands through sandbox.sh, so that nothing outside can be reached or left."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SANDBOX = ROOT / "tests/cluster/sandbox.sh"


def require(*programs):
    if os.geteuid() != 0:
        pytest.skip("needs root, to make namespaces")
    missing = [program for program in ("unshare", "ip", *programs) if not shutil.which(program)]
    if missing:
        pytest.skip(f"needs {', '.join(missing)}")
    trial = subprocess.run([SANDBOX, "true"], capture_output=True, text=True)
    if trial.returncode != 0:
        pytest.skip(f"needs the right to make namespaces: {trial.stderr.strip()}")


def require_open_mpi():
    launcher = os.environ.get("FQFACTOR_MPIEXEC", "mpirun")
    require(launcher)
    if b"open-mpi" not in subprocess.check_output([launcher, "--version"]):
        pytest.skip("needs Open MPI's launcher")


def run_scenario(name, folder, *arguments, seconds):
    """Runs the script of that name beside this file, in the folder."""
    script = Path(__file__).with_name(name)
    environment = {key: value for key, value in os.environ.items() if not key.startswith("SLURM")}
    done = subprocess.run([SANDBOX, script, *arguments], env={**environment, "ROOT": str(ROOT)},
                          cwd=folder, timeout=seconds, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    logs = "".join(f"\n{log.name}:\n{log.read_text()[-3000:]}" for log in folder.glob("*.log"))
    assert done.returncode == 0, done.stdout + logs


def generate_input(folder, degree):
    subprocess.run([os.environ["FQFACTOR"], "generate", "word60", "--degree", str(degree),
                    "--seed", "1", "--output", folder / "input.txt"], check=True)


def prepare_input(folder, degree):
    """Writes input.txt, and returns the result of an undisturbed run in one process."""
    generate_input(folder, degree)
    return subprocess.check_output([os.environ["FQFACTOR"], "factor", "--threads", "1",
                                    folder / "input.txt"])
