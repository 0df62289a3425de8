"""Whole jobs that are large enough for the planner to search for a period."""

import json

import pytest

from support.shell import MPIRUN, PROGRAM, not_sanitized, run

pytestmark = not_sanitized
DEGREE = 16384


def degrees_and_baby_steps(launcher, power, folder):
    """3 generates GF(65537)*, so (x + 1)^DEGREE - 3^power has `power` factors of one degree."""
    stats = folder / "stats.json"
    result = run(*launcher, PROGRAM, "degrees", "--field=65537", "--threads=1", "--stats", stats,
                 "-e", f"(x + 1)^{DEGREE} - 3^{power}")
    assert result.stdout.splitlines()[-1] == (
        f"degree {DEGREE // power}, multiplicity 1, count {power}")
    return json.loads(stats.read_text())["baby_steps"]


@pytest.mark.parametrize("launcher", [[], [MPIRUN, 2]], ids=["alone", "two ranks"])
def test_a_period_or_an_irreducible_spares_most_baby_steps(launcher, tmp_path):
    planned = degrees_and_baby_steps(launcher, 8, tmp_path)
    assert 0 < degrees_and_baby_steps(launcher, 128, tmp_path) < planned / 2
    assert 0 < degrees_and_baby_steps(launcher, 1, tmp_path) < planned / 2
