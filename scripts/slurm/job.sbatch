#!/usr/bin/env bash
# Usage: sbatch --ntasks=R --time=LIMIT [OPTIONS] job.sbatch COMMAND --output RESULT ARGS...
# Runs fqfactor until it is done, however many time limits that takes. FQFACTOR names the program.
#
# Slurm warns the ranks five minutes before the limit. They save a checkpoint and exit with 75.
#SBATCH --signal=USR1@300
# The job then goes back into the queue, as it does when a node fails, and keeps its log.
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --job-name=fqfactor
#SBATCH --output=fqfactor-%j.log

if [[ ${1:-} == --help || ${1:-} == -h ]]; then
    sed -n '2,3s/^# //p' "$0"
    exit 0
fi

say() {
    echo "job.sbatch: $*" >&2
}

# add OPTION [VALUE]: gives fqfactor the option, unless the caller has.
arguments=("$@")
add() {
    [[ " ${arguments[*]} " == *" $1"[\ =]* ]] || arguments+=("$@")
}

# value_of OPTION: prints the value that fqfactor gets for the option.
value_of() {
    local word previous=
    for word in "${arguments[@]}"; do
        [[ $previous != "$1" ]] || echo "$word"
        [[ $word != "$1="* ]] || echo "${word#*=}"
        previous=$word
    done | tail -n 1
}

# Prints one number a node, from a list of Slurm's such as 8(x2),4.
by_node() {
    local item count times
    for item in ${1//,/ }; do
        read -r count times <<<"${item//[^0-9]/ }"
        for ((times = ${times:-1}; times > 0; times--)); do echo "$count"; done
    done
}

# The most CPUs that every task can have. Under --exclusive that is more than it asked for.
cpus_per_task() {
    local asked=${SLURM_CPUS_PER_TASK:-1} most='' offered tasks node
    mapfile -t offered < <(by_node "${SLURM_JOB_CPUS_PER_NODE:-}")
    mapfile -t tasks < <(by_node "${SLURM_TASKS_PER_NODE:-}")
    for node in "${!tasks[@]}"; do
        local share=$((${offered[node]:-0} / (tasks[node] > 0 ? tasks[node] : 1)))
        ((${most:-$share} < share)) || most=$share
    done
    echo $((${most:-0} > asked ? most : asked))
}

# The CPUs that this script may run on, as Slurm counts them: hardware threads, or whole cores under
# --hint=nomultithread. (nproc obeys OMP_ variables.)
cpus_in_sight() {
    local range cpu ranges
    if [[ ${SLURM_THREADS_PER_CORE:-} == 1 && -d /sys/devices/system/cpu/cpu0/topology ]]; then
        ranges=$(sed -n 's/^Cpus_allowed_list:\s*//p' /proc/self/status)
        for range in ${ranges//,/ }; do
            for ((cpu = ${range%-*}; cpu <= ${range#*-}; cpu++)); do
                cat "/sys/devices/system/cpu/cpu$cpu/topology/thread_siblings_list" 2>/dev/null
            done
        done | sort -u | wc -l
    else
        env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc
    fi
}

# The number of runs that have added work to the checkpoint.
progress() {
    cat "$(value_of --checkpoint)/fqfactor.progress" 2>/dev/null
}

# A requeued job keeps its number, and so finds its checkpoint. Set FQFACTOR_CHECKPOINT to go on
# from that of another job.
add --checkpoint "${FQFACTOR_CHECKPOINT:-fqfactor-$SLURM_JOB_ID.checkpoint}"
[[ " $* " == *" --quiet "* ]] || add --progress

# Without --threads, a rank takes its share of the cores in sight and borrows those of idle ranks.
# That is safe if the job has them all, and as many on every node.
cpus=$(cpus_per_task)
if (($(cpus_in_sight) > ${SLURM_CPUS_ON_NODE:-0})) || [[ ${SLURM_JOB_CPUS_PER_NODE:-} == *,* ]]; then
    add --threads "$cpus"
fi

# srun does not inherit --cpus-per-task, and with it a step gets no other CPUs.
# --kill-on-bad-exit would kill a rank that is slow to exit, and report the signal in place of 75.
# When a rank dies, the PMIx plug-in ends the others, or else --wait does.
# `srun --mpi=list` shows the choices for SLURM_MPI_TYPE.
progress_before=$(progress)
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="$cpus" --kill-on-bad-exit=0 --wait=60 \
    "${FQFACTOR:-fqfactor}" "${arguments[@]}"
status=$?

# This file says that the run before this one added nothing.
stalled=fqfactor-$SLURM_JOB_ID.stalled
had_stalled=false
[[ ! -e $stalled ]] || had_stalled=true
rm -f "$stalled"
((status == 75)) || exit $status

# The ranks also save and exit with 75 on scancel's SIGTERM, which may reach this script later.
state=$(squeue --noheader --states=all --jobs="$SLURM_JOB_ID" --format=%T 2>/dev/null | head -n 1)
if [[ ${state:-RUNNING} != RUNNING ]]; then
    say "the job is $state, and is not requeued"
    exit $status
fi

# One run may have been stopped early by chance. A second would be followed by more of the same.
if [[ $(progress) == "$progress_before" ]] && { $had_stalled || ! touch "$stalled"; }; then
    say "not requeueing: runs stop before they add anything to the checkpoint." \
        "Submit again with a longer --time (and --time-limit, if given) or more ranks," \
        "and with FQFACTOR_CHECKPOINT=$(value_of --checkpoint) to keep what is saved."
    exit 3
fi
say "stopped with a checkpoint; requeueing"
scontrol requeue "$SLURM_JOB_ID"
exit $status
