#!/usr/bin/env bash
# The first thing to run on a CUDA build: the kernels against plain loops, the pinned fits, and the
# distributed products on 2 to all of the job's GPUs, through NCCL and through host memory.
#
#   sbatch jobs/check-gpu.sbatch [BUILD_FOLDER]
#SBATCH --job-name=vrbea-check
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --time=00:20:00
set -euo pipefail
build=${1:-build-cuda}

"$build/vrbea" --version
"$build/tests/kernels/kernels_tests" --gtest_brief=1
"$build/tests/variational/variational_tests" --gtest_brief=1
for ((ranks = 1; ranks <= ${SLURM_NTASKS:-1}; ++ranks)); do
  echo "== $ranks ranks"
  mpirun -np "$ranks" "$build/tests/mpi/matrices_tests" --gtest_brief=1
done
echo "check-gpu: every test passed"
