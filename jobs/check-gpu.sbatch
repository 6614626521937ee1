#!/usr/bin/env bash
# The first thing to run on a CUDA build. It runs that build's tests if it has them, compares a study
# and a dense fit with those of a build for CPUs, and ends with a short report.
#
#   sbatch jobs/check-gpu.sbatch [BUILD_FOLDER [NODES_OF_THE_NETWORK [PLAN.toml]]]
#
# The program for GPUs is $VRBEA, or else that of BUILD_FOLDER. That for CPUs is $VRBEA_HOST, or
# else build/vrbea.
#SBATCH --job-name=vrbea-check
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --mem=16G
#SBATCH --time=00:40:00
# shellcheck disable=SC2317  # `check` calls the functions that it is given
set -euo pipefail
build=${1:-build-cuda} n=${2:-3000} plan=${3:-${VRBEA_JOBS:-jobs}/check-gpu.toml}
gpu=${VRBEA:-$build/vrbea} host=${VRBEA_HOST:-build/vrbea} tasks=${SLURM_NTASKS:-1}
if [[ $("$gpu" --version) != *Cuda* || $("$host" --version) != vrbea* ]]; then
  echo "check-gpu: $gpu must be a CUDA build, and $host one for CPUs." >&2
  exit 2
fi
folder=$(mktemp -d "$PWD/check-gpu.XXXXXX")
trap 'rm -rf "$folder"' EXIT
lines=() failed=0

# check LABEL COMMAND... adds a line to the report, with the last line that COMMAND prints.
check() {
  local output verdict=ok
  output=$("${@:2}") || { verdict=FAILED failed=1 && echo "$output"; }
  lines+=("$(printf '%-6s %-34s %s' "$verdict" "$1" "${output##*$'\n'}")")
}

# timed NAME COMMAND... leaves NAME.h5, and the command's seconds in NAME.seconds.
timed() {
  local begun=$EPOCHREALTIME
  "${@:2}" --out "$folder/$1.h5" --threads 1 >/dev/null || (($? == 3)) || return
  awk -v a="${begun/,/.}" -v b="${EPOCHREALTIME/,/.}" 'BEGIN { print b - a }' >"$folder/$1.seconds"
}

# The column of estimates of NAME.h5. It is counted from the end, as earlier ones may hold commas.
estimates() {
  "$host" report "$folder/$1.h5" --estimates | tr -d '\r' | awk -F, '
    NR == 1 { for (k = 1; k <= NF; ++k) if ($k == "estimate") back = NF - k; next }
    { print $(NF - back) }'
}

# compare REFERENCE NAME TOLERANCE COMMAND... runs COMMAND, and sets it beside the run REFERENCE.
compare() {
  timed "$2" "${@:4}" || return
  paste <(estimates "$1") <(estimates "$2") | awk -v tolerance="$3" \
    -v host="$(<"$folder/$1.seconds")" -v gpu="$(<"$folder/$2.seconds")" '
    $1 == $2 && $1 ~ /^[-+]?[Ii]nf/ { next }
    NF != 2 || $0 ~ /[NnIi]/ { ++missing; next }
    { gap = $1 > $2 ? $1 - $2 : $2 - $1; if (gap > most) most = gap }
    END {
      printf "%.1e apart, %d missing; %.1f s, %.1f times as fast as one core\n",
        most, missing, gpu, host / gpu
      exit !(NR > 0 && missing == 0 && most <= tolerance)
    }'
}

if [[ -x $build/tests/kernels/kernels_tests ]]; then
  check "kernels' tests" "$build/tests/kernels/kernels_tests" --gtest_brief=1
  check "estimators' tests" "$build/tests/estimate/variational/variational_tests" --gtest_brief=1
  for ((ranks = 2; ranks <= tasks; ++ranks)); do
    check "products' tests on $ranks GPUs" \
      mpirun -np "$ranks" "$build/tests/mpi/matrices_tests" --gtest_brief=1
  done
fi

timed study "$host" study "$plan"
check "study on 1 GPU" compare study gpu-study 1e-9 "$gpu" study "$plan"

awk -v n="$n" 'BEGIN { srand(1); print "id,x"; while (i++ < n) printf "%d,%.12f\n", i, rand() }' \
  >"$folder/nodes.csv"
network=(--nodes "$folder/nodes.csv" --model "edges + absdiff('x') + triangle")
"$host" simulate "${network[@]}" --out "$folder/edges.csv" \
  --coef="$(awk -v n="$n" 'BEGIN { print log(25 / n) }'),-1,0.01" >/dev/null
fit=(fit "$folder/edges.csv" "${network[@]}" --method vrbea)
timed fit "$host" "${fit[@]}"
# Some of this fit's products are in single precision, whose rounding differs between libraries.
for ((ranks = 1; ranks <= tasks; ranks *= 2)); do
  check "fit of $n nodes on $ranks GPUs" \
    compare fit "gpu-fit-$ranks" 1e-6 mpirun -np "$ranks" "$gpu" "${fit[@]}"
done

echo "==== vrbea on this machine ===="
"$gpu" --version
nvidia-smi --query-gpu=name,driver_version,memory.total --format=csv,noheader 2>&1 | uniq -c || true
printf '%s\n' "${lines[@]}"
exit "$failed"
