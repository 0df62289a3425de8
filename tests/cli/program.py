"""Running the program under test."""

import json
import os
import subprocess
from pathlib import Path

PROGRAM = os.environ["FQFACTOR"]
ROOT = Path(__file__).resolve().parents[2]
SANITIZED = bool(os.environ.get("FQFACTOR_SANITIZED"))


def scaled(count):
    return max(1, round(count * float(os.environ.get("FQFACTOR_TEST_SCALE", "1"))))


def run(*arguments, data=b"", ranks=1, **options):
    launcher = [ROOT / "scripts/lib/mpirun-here", ranks] if ranks > 1 else []
    done = subprocess.run([str(word) for word in (*launcher, PROGRAM, *arguments)],
                          input=data.encode() if isinstance(data, str) else data,
                          capture_output=True, timeout=300, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def output(*arguments, **options):
    done = run(*arguments, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def result(*arguments, **options):
    return json.loads(output(*arguments, "--format", "json", **options))


def refusal(*arguments, status=2, **options):
    """The one message of a call that fails and prints no result."""
    done = run(*arguments, **options)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    messages = [line for line in done.stderr.splitlines() if line.startswith("fqfactor: ")]
    assert len(messages) == 1, done.stderr
    return messages[0]
