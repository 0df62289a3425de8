#!/usr/bin/env bash
# Usage: sandbox.sh COMMAND...
# Runs the command in namespaces of its own, so that it reaches no network and leaves nothing but
# its files. It is the first process there: when it ends, the kernel ends all the others, and removes
# their mounts and network devices. Needs root.
export SANDBOXED=1 TMPDIR=/run LSAN_OPTIONS=detect_leaks=0
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
exec unshare --net --uts --ipc --mount --pid --fork --kill-child --mount-proc sh -ec '
    mount -t tmpfs none /run
    mount -t tmpfs none /dev/shm
    ip link set lo up
    exec "$@"' sandbox.sh "$@"
