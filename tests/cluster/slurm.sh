#!/usr/bin/env bash
# A scenario for sandbox.py: a job that is warned of its time limit, requeues itself and finishes.
set -euo pipefail
# shellcheck source=tests/cluster/start_slurm.sh
source "$ROOT/tests/cluster/start_slurm.sh"

# With this limit the warning is due at once, and comes at Slurm's next half-minute round. The ranks
# are held still until then, so that a job of seconds can stand for one of days.
job=$("$ROOT/scripts/slurm/submit" --cores-per-node 2 --ranks 2 --sbatch=--time=5 --sbatch=--parsable \
    factor --checkpoint-every 0.1 --output result.txt --stats stats.json input.txt)
await 30 has_checkpoint "$job"
scancel --signal=STOP "$job"
await 90 grep -q "warning signal 10 to JobId=$job" slurmctld.log
scancel --signal=CONT "$job"
await 120 job_is_over
scontrol show job "$job" >job.txt
mv "fqfactor-$job.log" job.log

"$ROOT/scripts/scaling" strong --slurm --degree 1000 --ranks 2 --output sweep

# A sweep that is told to stop leaves no job behind. This one would outlast the wait for its end.
"$ROOT/scripts/scaling" strong --slurm --degree 100000 --ranks 2 --no-baseline --output stopped &
await 30 pgrep -f "^$FQFACTOR factor"
kill -TERM $!
wait $! || [[ $? == 143 ]]
await 20 job_is_over
