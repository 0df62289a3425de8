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

# A requeued job keeps its number, and so finds its checkpoint. Set FQFACTOR_CHECKPOINT to go on
# from that of another job.
checkpoint=${FQFACTOR_CHECKPOINT:-fqfactor-$SLURM_JOB_ID.checkpoint}
threads=${SLURM_CPUS_PER_TASK:-1}

# srun does not inherit --cpus-per-task. `srun --mpi=list` shows the choices for SLURM_MPI_TYPE.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="$threads" --kill-on-bad-exit \
    "${FQFACTOR:-fqfactor}" "$@" --threads "$threads" --checkpoint "$checkpoint" --progress
status=$?

if ((status == 75)); then
    echo "job.sbatch: stopped with a checkpoint in $checkpoint; requeueing" >&2
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
