#!/usr/bin/env bash
# A scenario for sandbox.py: the ways in which a step or a job goes wrong. Each case leaves NAME.log,
# and its exit status or Slurm's record of the job in NAME.txt.
set -euo pipefail
layout="Sockets=1 CoresPerSocket=4 ThreadsPerCore=2"
# shellcheck source=tests/cluster/start_slurm.sh
source "$ROOT/tests/cluster/start_slurm.sh"
program=$FQFACTOR
small=(roots --field 7 -e x-3)

# step NAME SRUN_ARGUMENTS...
step() {
    local status=0
    srun "${@:2}" >"$1.log" 2>&1 || status=$?
    echo $status >"$1.txt"
}

step copies -n 2 --kill-on-bad-exit "$program" "${small[@]}"
step versions -n 2 "$program" --version
FQFACTOR_MPI=0 step meant -n 2 "$program" "${small[@]}"
# shellcheck disable=SC2016 # for the tasks' shells
{
    step farm -n 2 bash -c '"$0" roots --field 7 -e "x-$SLURM_PROCID"' "$program"
    step shell --mpi=pmix -n 1 bash -c '"$@" && "$@"' - "$program" "${small[@]}"
    step twice --mpi=pmix -n 2 bash -c '"$@" && "$@"' - "$program" "${small[@]}"
    step alone --mpi=pmix -n 2 bash -c '"$@" && FQFACTOR_MPI=0 "$@"' - "$program" "${small[@]}"
}

# strace holds the second rank back in its last system call.
# shellcheck disable=SC2016
step late_exit --mpi=pmix -n 2 --kill-on-bad-exit bash -c '
    ((SLURM_PROCID == 0)) || set -- strace -DD -o /dev/null -e inject=exit_group:delay_enter=1s "$@"
    exec "$@"' - "$program" factor --checkpoint late_exit --time-limit 0.01 input.txt

declare -A jobs

# submit NAME SBATCH_OPTIONS... -- ARGUMENTS...: the job's program is the script on standard input.
submit() {
    local name=$1 options=()
    { echo '#!/usr/bin/env bash' && cat; } >"$name.sh"
    chmod +x "$name.sh"
    shift
    while [[ $1 != -- ]]; do options+=("$1") && shift; done
    jobs[$name]=$(PROGRAM=$program FQFACTOR=$PWD/$name.sh sbatch --parsable --ntasks=2 \
        --output="$name.log" "${options[@]}" "$ROOT/scripts/slurm/job.sbatch" "${@:2}")
}

report_cpus() {
    submit "$@" -- factor <<'END'
echo "CPUs of the step: $SLURM_CPUS_ON_NODE"
END
}

report_cpus shared --cpus-per-task=1
report_cpus exclusive --exclusive --cpus-per-task=1
report_cpus exclusive_cores --exclusive --hint=nomultithread
report_cpus cores --hint=nomultithread
await 60 job_is_over

submit cancelled -- factor --checkpoint-every 0.1 --output result.txt input.txt <<'END'
exec "$PROGRAM" "$@"
END
await 60 has_checkpoint "${jobs[cancelled]}"
scancel "${jobs[cancelled]}"

submit stalled -- factor <<<'exit 75'
submit failed_check -- factor <<<'exit 4'
submit late_rank -- factor <<'END'
((${SLURM_RESTART_COUNT:-0} == 0)) || exit 0
sleep "$SLURM_PROCID"
exit 75
END
await 120 job_is_over

for name in "${!jobs[@]}"; do
    scontrol show job "${jobs[$name]}" >"$name.txt"
done
