"""Asking a script for help installs and builds nothing."""

import os
import re

import pytest

from support.shell import ROOT, run

SCRIPTS = sorted({str(path.relative_to(ROOT))
                  for path in [*ROOT.glob("scripts/**/*"), ROOT / ".ci/run"]
                  if path.is_file() and os.access(path, os.X_OK)})


@pytest.mark.parametrize("script", SCRIPTS)
def test_help_needs_no_package_and_no_build(script, tmp_path):
    """No package seems to be installed, and matplotlib is not."""
    for tool in ("dpkg-query", "apt-get", "sudo", "cmake", "debootstrap", "srun", "mpirun"):
        (tmp_path / tool).write_text(f"#!/bin/sh\necho {tool} >>'{tmp_path}/called'\nexit 1\n")
        (tmp_path / tool).chmod(0o755)
    site = tmp_path / "site"
    folder = run("sh", "-c", 'PATH=/usr/bin:$PATH python3 -m site --user-site', status=None,
                 PYTHONUSERBASE=site).stdout.strip()
    run("mkdir", "-p", folder)
    (site / folder / "matplotlib.py").write_text("raise ImportError")
    printed = run("sh", "-c", 'PATH=$0:$PATH exec "$@"', tmp_path, ROOT / script, "--help",
                  FQFACTOR=None, FQFACTOR_BUILD_DIR=tmp_path / "build", PYTHONUSERBASE=site).stdout
    assert re.match(rf"usage: .*{os.path.basename(script)}", printed.lower())
    assert not (tmp_path / "called").exists() and not (tmp_path / "build").exists()
