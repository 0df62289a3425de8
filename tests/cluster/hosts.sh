#!/usr/bin/env bash
# Usage: hosts.sh [--traffic FILE] NAME[:RANKS[:KERNELS]]... -- [MPIRUN_OPTIONS...] COMMAND...
# Runs the command under Open MPI on hosts that share nothing but their files and a switch. Each is
# a network namespace with its own name and /dev/shm, RANKS ranks (1 by default) and KERNELS as its
# FQFACTOR_KERNELS. Rank 0 is on the first. FILE gets a line for each host: its name, and the bytes
# that it sent and received. The exit status is mpirun's. Needs root.
#
#     hosts.sh alpha:2 beta:1:avx2 gamma::portable -- fqfactor factor --threads 1 input.txt
#     hosts.sh host{1..8} -- fqfactor factor --threads 1 input.txt
set -euo pipefail
self=$(realpath "$0")

# enter HOST COMMAND...: replaces this process by the command, on the host.
enter() {
    local kernels
    kernels=$(<"/run/hosts/$1")
    # shellcheck disable=SC2016 # for the inner shell
    exec ip netns exec "$1" unshare --uts --ipc --mount \
        env -u FQFACTOR_KERNELS ${kernels:+"FQFACTOR_KERNELS=$kernels"} \
        sh -ec 'hostname "$0"; mount -t tmpfs none /dev/shm; exec "$@"' "$@"
}

# add_host NAME NUMBER KERNELS
add_host() {
    echo "$3" >"/run/hosts/$1"
    echo "10.77.0.$2 $1" >>/run/addresses
    ip netns add "$1"
    ip link add "port$2" master switch up type veth peer name cable netns "$1"
    ip -n "$1" address add "10.77.0.$2/24" dev cable
    ip -n "$1" link set lo up
    ip -n "$1" link set cable up
}

# mpirun calls this in place of ssh, with a host's name and a line for its shell.
[[ ${1:-} != --remote ]] || enter "$2" sh -c "${*:3}"

if [[ " $* " != *?" -- "?* ]]; then
    sed -n '2s/^# //p' "$self" >&2
    exit 2
fi
[[ -n ${SANDBOXED:-} ]] || exec "${self%/*}/sandbox.sh" "$self" "$@"

traffic=/dev/null
if [[ $1 == --traffic ]]; then
    traffic=$2
    shift 2
fi

mkdir /run/hosts
echo '127.0.0.1 localhost' >/run/addresses
mount --bind /run/addresses /etc/hosts
ip link add switch up type bridge
names=() slots=
while [[ $1 != -- ]]; do
    IFS=: read -r name ranks kernels <<<"$1"
    names+=("$name")
    slots+=,$name:${ranks:-1}
    add_host "$name" ${#names[@]} "${kernels:-${FQFACTOR_KERNELS:-}}"
    shift
done

# Each host takes the machine's cores for its own, so a waiting rank must be told to give way.
status=0
(enter "${names[0]}" "${FQFACTOR_MPIEXEC:-mpirun}" --host "${slots#,}" --bind-to none \
    --mca plm_rsh_agent "$self --remote" --mca mpi_yield_when_idle 1 \
    --mca pml ob1 --mca btl tcp,vader,self --mca btl_tcp_if_include cable "${@:2}") || status=$?

for name in "${names[@]}"; do
    ip netns exec "$name" cat /sys/class/net/cable/statistics/{tx,rx}_bytes | xargs echo "$name"
done >"$traffic"
exit $status
