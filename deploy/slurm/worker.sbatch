#!/usr/bin/env bash
# An array of workers. Export RITZSCAPE_NATS_URL first; arguments after this file's name go to each worker.
#SBATCH --job-name=ritzscape
#SBATCH --array=1-4
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
#SBATCH --signal=B:TERM@600
#SBATCH --output=ritzscape-%A-%a.log
set -euo pipefail

: "${RITZSCAPE_NATS_URL:?export it before sbatch, as nats://USER:PASSWORD@HOST:4222}"

# exec, because "B:" signals this process alone. That signal starts the drain, and the one
# at the time limit hands back whatever still runs.
exec ritzscape worker --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
