#!/bin/bash
# sbatch study.sbatch STUDY.toml FOLDER. If the time runs out, submit the same line again.
#SBATCH --job-name=nimby-study
#SBATCH --ntasks=32
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=5G
#SBATCH --time=04:00:00
#SBATCH --requeue
set -euo pipefail

# The folder must be on a file system with working locks.
mpirun -n "$SLURM_NTASKS" nimby study "$1" --out "$2"
