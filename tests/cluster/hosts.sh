#!/usr/bin/env bash
# A scenario for sandbox.py: four ranks on two hosts that share nothing but a folder and a cable.
set -euo pipefail

# Called by mpirun in place of ssh, with a host's name and a command.
if (($#)); then
    exec ip netns exec "$1" unshare --uts --ipc --mount \
        sh -c "hostname $1 && mount -t tmpfs none /dev/shm && ${*:2}"
fi

printf '127.0.0.1 localhost\n10.77.0.1 alpha\n10.77.0.2 beta\n' >hosts
mount --bind hosts /etc/hosts
ip netns add alpha
ip netns add beta
ip link add cable netns alpha type veth peer name cable netns beta
number=0
for host in alpha beta; do
    ip -n $host address add 10.77.0.$((++number))/24 dev cable
    ip -n $host link set lo up
    ip -n $host link set cable up
done

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
launch="${FQFACTOR_MPIEXEC:-mpirun} --host alpha:2,beta:2 -n 4 --bind-to none
    --mca plm_rsh_agent $0 --mca pml ob1 --mca btl tcp,vader,self --mca btl_tcp_if_include cable"
"$0" alpha "${launch//$'\n'/} hostname >names.txt"
"$0" alpha "${launch//$'\n'/} $FQFACTOR factor --threads 1 --output result.txt --stats stats.json input.txt"
ip -n beta -json -statistics link show cable >cable.json
