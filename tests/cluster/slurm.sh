#!/usr/bin/env bash
# A scenario for sandbox.py: a Slurm cluster of one node on loopback, and a job that is warned of its
# time limit, requeues itself and finishes.
set -euo pipefail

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

has_checkpoint() {
    [[ -n $(find "fqfactor-$job.checkpoint" -type f -size +1k 2>/dev/null) ]]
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
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=test Nodes=localhost Default=YES State=UP
END
slurmctld
slurmd
await 30 node_is_idle

# With this limit the warning is due at once, and comes at Slurm's next half-minute round. The ranks
# are held still until then, so that a job of seconds can stand for one of days.
job=$("$ROOT/scripts/slurm/submit" --cores-per-node 2 --ranks 2 --sbatch=--time=5 --sbatch=--parsable \
    factor --checkpoint-every 0.1 --output result.txt --stats stats.json input.txt)
await 30 has_checkpoint
scancel --signal=STOP "$job"
await 90 grep -q "warning signal 10 to JobId=$job" slurmctld.log
scancel --signal=CONT "$job"
await 120 job_is_over
scontrol show job "$job" >job.txt
mv "fqfactor-$job.log" job.log

"$ROOT/scripts/scaling" strong --slurm --degree 1000 --ranks 2 --output sweep
