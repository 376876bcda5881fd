#!/usr/bin/env bash
# The script of a trailbound_test. defs.bzl fills in these five.
solver=@SOLVER@ model=@MODEL@ wanted_status=@STATUS@ wanted_cost=@COST@ max_work=@MAX_WORK@
set -euo pipefail

answer=$("$solver" solve "./$model" --json --stats "$@")
pattern='^\{"status":"([a-z]+)","cost":([^,]+),.*"statistics":\{"work":([0-9]+)'
if [[ ! $answer =~ $pattern ]]; then
  echo "$model: the answer has no status, cost and work: $answer" >&2
  exit 1
fi
status=${BASH_REMATCH[1]} cost=${BASH_REMATCH[2]} work=${BASH_REMATCH[3]}
echo "$model: $status, cost $cost, work $work"

failed=0
differs() { echo "$model: expected $1" >&2 && failed=1; }
# Costs have up to 18 digits, so they are compared as text, without the zeros that end a fraction.
plain() { sed -E '/\./s/\.?0*$//' <<<"$1"; }

[[ -z $wanted_status || $status == "$wanted_status" ]] || differs "the status $wanted_status"
[[ -z $wanted_cost || $(plain "$cost") == "$(plain "$wanted_cost")" ]] || differs "the cost $wanted_cost"
[[ -z $max_work ]] || ((work <= max_work)) || differs "at most $max_work of work"
exit $failed
