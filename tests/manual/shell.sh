# shellcheck shell=bash
# Comes before each shell block of the manual. `trailbound` and `minizinc` are the real programs.
set -euo pipefail

# A cluster's job runs on two ranks.
srun() { command mpirun --allow-run-as-root --oversubscribe -n 2 "$@"; }
mpirun() { srun "${@:3}"; }
scripts/run() { trailbound "$@"; }

# What builds, installs or measures takes minutes, and has tests of its own. Here it is only
# recorded, and test_manual.py checks what it names.
record() { printf '%s\0' "$@" $'\n' >>recorded; }
for program in bazel make pip python3 scripts/{install,lint,release,test} .ci/run; do
  eval "$program() { record $program \"\$@\"; }"
done
