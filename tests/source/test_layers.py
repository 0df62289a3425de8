"""Dependence runs one way: between headers, between folders, and between the files' calls."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

from support.shell import BUILD, ROOT, run

# Each may include only those before it.
LAYERS = ["base", "kernel", "ring", "factor", "job", "io", "mpi", "api", "cli"]
SOURCES = {str(path.relative_to(ROOT)).removeprefix("src/"): path
           for folder in ("src", "mpi") for path in (ROOT / folder).rglob("*.[ch]")}
INCLUDES = {name: set(re.findall(r'^# *include "(.*)"', path.read_text(), re.MULTILINE))
            for name, path in SOURCES.items()}


def circle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def folder_pairs():
    """For each include, the two folders of one parent in which the files' paths part, if they do.

    A folder's own files may be above its subfolders or below them, so they are in no pair.
    """
    for name, headers in INCLUDES.items():
        for header in headers:
            folders = zip(reversed(Path(name).parents), reversed(Path(header).parents))
            pair = next(((str(own), str(other)) for own, other in folders if own != other), None)
            if pair:
                yield *pair, f"{name} includes {header}"


def test_a_circle_is_found():
    assert set(circle_in({"a": "b", "b": "cd", "c": "a"})) == set("abc")


def test_headers_include_each_other_in_no_circle():
    assert "job/transport.h" in INCLUDES["mpi/transport.h"]
    assert not circle_in(INCLUDES)


def test_a_layer_includes_only_lower_ones():
    assert not [include for own, other, include in folder_pairs()
                if "/" not in own and LAYERS.index(own) < LAYERS.index(other)]


def test_the_subfolders_of_a_folder_include_each_other_in_no_circle():
    graph = defaultdict(set)
    for own, other, _ in folder_pairs():
        graph[own].add(other)
    assert "job/tasks" in graph["job/stages"]
    assert not circle_in(graph)


def test_files_call_each_other_in_no_circle():
    """A call through a pointer that a higher file has handed down is no dependence."""
    objects = {str(path): str(path).split(".dir/")[-1].removesuffix(".o")
               for path in (BUILD / "CMakeFiles").rglob("*.c.o")}
    objects = {path: source for path, source in objects.items() if (ROOT / source).exists()}
    if not objects:
        pytest.skip("needs the build's object files")
    definer, uses = {}, defaultdict(set)
    for line in run("nm", "-APg", *objects).stdout.splitlines():
        path, rest = line.split(": ")
        symbol, kind = rest.split()[:2]
        if kind == "U":
            uses[objects[path]].add(symbol)
        elif symbol.startswith("fqf_"):
            definer[symbol] = objects[path]
    graph = {source: {definer[symbol] for symbol in symbols if symbol in definer}
             for source, symbols in uses.items()}
    assert "src/job/factoring.c" in graph["src/job/coordinator.c"]
    assert not circle_in(graph)
