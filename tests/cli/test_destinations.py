"""Where results go: new folders, full disks, and files that cannot be replaced."""

import json
import os
import resource
import subprocess

import pytest

from cli.program import PROGRAM, output, refusal

SMALL = ["factor", "--field", "7", "-e", "x^8 + x + 3"]
ENDLESS = ["factor", "--field", "2^61-1", "-e", "x^1000000 + 3*x^7 + 5"]


def with_mounts(script, folder, *arguments):
    """Runs a script in a mount namespace, with the program and its arguments as "$@"."""
    command = ["unshare", "--map-root-user", "--mount", "sh", "-ec"]
    if subprocess.run([*command, "mount -t tmpfs none ."], cwd=folder).returncode:
        pytest.skip("needs a mount namespace")
    return subprocess.run([*command, script, "sh", PROGRAM, *arguments], cwd=folder,
                          capture_output=True, text=True, timeout=300)


def test_files_may_lie_in_a_new_checkpoint_folder(tmp_path):
    folder = tmp_path / "new" / "run"
    output(*SMALL, "--checkpoint", folder, "--output", folder / "f.txt",
           "--stats", folder / "s.json")
    assert (folder / "f.txt").read_text() == output(*SMALL)
    assert json.loads((folder / "s.json").read_text())["degree"] == 8


def test_neither_a_refusal_nor_a_plan_leaves_a_folder(tmp_path):
    refusal("factor", "--field", 7, "-e", "x +", "--checkpoint", tmp_path / "run")
    output("plan", *SMALL, "--checkpoint", tmp_path / "run")
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize("option", ["--output", "--stats"])
def test_a_full_disk_is_found_at_the_start(option, tmp_path):
    message = refusal(*ENDLESS, option, tmp_path / "file", status=3,
                      preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))
    assert "File too large" in message and os.listdir(tmp_path) == []


def test_a_bind_mounted_file_is_overwritten(tmp_path):
    (tmp_path / "outside").write_text("earlier, and longer than the result " * 100)
    done = with_mounts('touch inside; mount --bind outside inside; "$@" --output inside',
                       tmp_path, *SMALL)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "outside").read_text() == output(*SMALL)
    assert sorted(os.listdir(tmp_path)) == ["inside", "outside"]


def test_a_result_that_cannot_be_put_in_place_is_kept(tmp_path):
    large = ["generate", "word60", "--degree", "10000"]
    done = with_mounts("mkdir small; mount -t tmpfs -o size=4k none small; touch small/f inside; "
                       'mount --bind small/f inside; "$@" --output inside', tmp_path, *large)
    [kept] = tmp_path.glob("inside.part-*")
    assert done.returncode == 3 and "No space left" in done.stderr and kept.name in done.stderr
    assert kept.read_text() == output(*large)


def test_a_file_mounted_read_only_is_found_at_the_start(tmp_path):
    done = with_mounts('touch f; mount --bind -o ro f f; "$@" --output f', tmp_path, *ENDLESS)
    assert done.returncode == 3 and "Read-only" in done.stderr


def test_a_useless_checkpoint_folder_is_found_before_the_input_is_read(tmp_path):
    done = with_mounts('mkdir run; mount --bind -o ro run run; "$@" --checkpoint run', tmp_path,
                       "factor", "absent")
    assert done.returncode == 3 and "checkpoint folder run: Read-only" in done.stderr
    (tmp_path / "file").touch()
    assert "Not a directory" in refusal("factor", "absent", "--checkpoint", tmp_path / "file",
                                        status=3)
