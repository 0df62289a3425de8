"""Installing and building what a sweep needs, with the functions of scripts/lib/common.sh."""

import importlib.util
import os
import subprocess
import sys

from benchmark.process import ROOT, build_dir

# A failed installation is no reason to stop: modules may provide the libraries, and CMake says
# what is really missing.
PROGRAM = '''install_packages "${build_packages[@]}" || true
    configure
    build fqfactor
    use_build_launcher
    echo "$FQFACTOR_MPIEXEC"'''
SIMULATED_PROGRAM = '''install_packages "${build_packages[@]}" libsimgrid-dev || true
    cmake -S "$root/scripts/simulation" -B "$build_dir/simulated" --log-level=WARNING \\
        -DFQFACTOR_BUILD="$(realpath "$build_dir")" </dev/null >&2
    build_dir=$build_dir/simulated build fqfactor'''


def shell(commands: str) -> str:
    """Their messages go to the user. If they fail, the script ends with their status."""
    done = subprocess.run(["bash", "-euo", "pipefail", "-c", f'source "$1"\n{commands}', "scaling",
                           ROOT / "scripts/lib/common.sh"], stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(done.returncode)
    return done.stdout.strip()


def prepare_programs(simulated: bool) -> str:
    """Sets FQFACTOR and FQFACTOR_SIMULATED. Gives the commit, if all that will run was built."""
    named = [os.environ.get("FQFACTOR"), simulated and os.environ.get("FQFACTOR_SIMULATED")]
    if not named[0]:
        os.environ["FQFACTOR_MPIEXEC"] = shell(PROGRAM)
        os.environ["FQFACTOR"] = str(build_dir() / "fqfactor")
    if simulated and not named[1]:
        shell(SIMULATED_PROGRAM)
        os.environ["FQFACTOR_SIMULATED"] = str(build_dir() / "simulated/fqfactor")
    return "" if any(named) else shell(
        'git --git-dir="$root/.git" --work-tree="$root" describe --always '
        '--dirty=" with local changes" 2>/dev/null || true')


def prepare_plots() -> None:
    if not importlib.util.find_spec("matplotlib"):
        shell("install_packages python3-matplotlib || true")
        importlib.invalidate_caches()
