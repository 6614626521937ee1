#!/usr/bin/env bash
# Weak scaling: the network grows with the square root of the ranks, so that each keeps its memory.
#
#   sbatch [--nodes=N] [--gpus-per-node=G] jobs/scaling-weak.sbatch FOLDER [NODES_ON_ONE_RANK]
#
# All else is as in scaling-strong.sbatch, which it finds in $VRBEA_JOBS, or else in jobs/.
#SBATCH --job-name=vrbea-scaling
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=1
#SBATCH --mem=0
#SBATCH --time=04:00:00
VRBEA_GROWTH=0.5 exec bash "${VRBEA_JOBS:-jobs}/scaling-strong.sbatch" "$@"
