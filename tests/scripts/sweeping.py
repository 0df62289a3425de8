"""Running scripts/scaling, and reading what it wrote."""

import csv
import json

from support.shell import PROGRAM, ROOT, run

SCRIPT = ROOT / "scripts/scaling"


def table(folder):
    with (folder / "scaling.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def columns(folder, *names):
    return [" ".join(row[name] for name in names) for row in table(folder)]


def stored(folder, name):
    return json.loads((folder / f"run-{name}.json").read_text())


def write_tool(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def scaling(*arguments, **keywords):
    return run(SCRIPT, *arguments, **{"FQFACTOR": PROGRAM, **keywords})
