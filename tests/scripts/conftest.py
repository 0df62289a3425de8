"""Fixtures of the scripts' tests."""

import os

import pytest

from scripts.sweeping import write_tool
from support.shell import PROGRAM


@pytest.fixture
def bare(tmp_path):
    """The environment of a machine without matplotlib, where nothing can be installed.

    It also spares the tests the time that drawing takes.
    """
    tools = tmp_path / "tools"
    tools.mkdir()
    (tools / "sitecustomize.py").write_text("import sys\nsys.modules['matplotlib'] = None\n")
    for name in ("dpkg-query", "apt-get", "sudo"):
        write_tool(tools / name, "exit 1")
    return {"PATH": f"{tools}:{os.environ['PATH']}", "PYTHONPATH": str(tools),
            "FQFACTOR": str(PROGRAM)}
