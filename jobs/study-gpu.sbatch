#!/usr/bin/env bash
# A study with one rank per GPU, for a CUDA build. A rank takes the GPU whose number is its own
# within the node, so keep the tasks and the GPUs per node equal.
#
#   sbatch [--nodes=N] [--time=T] jobs/study-gpu.sbatch PLAN.toml OUT.h5 [FLAG...]
#
# All else is as in study-cpu.sbatch, which it finds in $VRBEA_JOBS, or else in jobs/.
#SBATCH --job-name=vrbea-study
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=8G
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
exec bash "${VRBEA_JOBS:-jobs}/study-cpu.sbatch" "$@"
