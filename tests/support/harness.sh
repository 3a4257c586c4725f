# shellcheck shell=bash
# What every shell test sources. It runs in the project's root, under tests/run, with:
#   BUILD, LIB  the build tree and the folder of the libraries, as absolute paths
#   TEST_TMP    an empty folder, removed afterwards
#   MPIEXEC     the launcher, as in `$MPIEXEC -n 2 program`
#   PYTHON      a Python that has meshio and VTK
# tests/run counts the lines "ok NAME", "not ok NAME" and "skip NAME: REASON" that a test prints.

: "${TEST_TMP:?run this test through tests/run}"

# check COMMAND [ARGUMENT...]: one test, usually a function. It runs in a subshell that stops at the
# first command that fails. Note that `! command` never stops it: use `expect_status`.
check() {
  (
    set -eE -o pipefail
    trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
    "$@"
  )
  local status=$? # not in a condition, where the shell would ignore `set -e`
  if ((status == 0)); then echo "ok $*"; else echo "not ok $*"; fi
}

# skip NAME REASON
skip() { echo "skip $1: $2"; }

# expect_status STATUS COMMAND [ARGUMENT...]
expect_status() {
  local status=0
  "${@:2}" || status=$?
  ((status == $1)) && return
  echo "${*:2}: exit status $status, not $1" >&2
  return 1
}
