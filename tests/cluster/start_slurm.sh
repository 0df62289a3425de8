# shellcheck shell=bash
# For scenarios of sandbox.py: starts a Slurm cluster of one node on loopback. The node claims the
# processors that `layout` describes, whatever the machine has.

# await SECONDS COMMAND...: waits until the command succeeds.
await() {
    local end=$((SECONDS + $1))
    until "${@:2}"; do
        ((SECONDS < end)) || { echo "gave up waiting for: ${*:2}" && exit 1; }
        sleep 0.05
    done
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]
}

job_is_over() {
    sleep 0.2
    [[ -z $(squeue --noheader) ]]
}

# has_checkpoint JOB
has_checkpoint() {
    [[ -n $(find "fqfactor-$1.checkpoint" -type f -size +1k 2>/dev/null) ]]
}

# Slurm resolves no name on a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost

mkdir -m 755 /run/munge /run/state /run/spool
mungekey --create --keyfile=/run/munge/key
munged --force --key-file=/run/munge/key --socket=/run/munge/socket --pid-file=/run/munge/pid \
    --seed-file=/run/munge/seed --log-file="$PWD/munged.log"

export SLURM_CONF=$PWD/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
# A requeued job waits for its old credential to expire.
AuthInfo=socket=/run/munge/socket,cred_expire=5
StateSaveLocation=/run/state
SlurmdSpoolDir=/run/spool
TmpFS=/run
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
SlurmctldDebug=debug
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
DefMemPerCPU=1024
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 ${layout:-CPUs=2} RealMemory=16384
PartitionName=test Nodes=localhost Default=YES State=UP
END
slurmctld
slurmd
await 30 node_is_idle
