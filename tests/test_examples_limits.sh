#!/bin/bash
# The programs at the limits of memory, disk and patience.
source tests/support/examples.sh

# The flow would need terabytes, and its mesh alone more than any limit below.
# allowance [LAUNCHER...] prints the GB that there are.
allowance() {
  expect_status 1 "$@" tank --degree 4 --columns 100000 --liquid-layers 400 2>message
  sed -n 's/.*too large.*needs about [0-9]\{4,\} GB.* allows \([0-9.]*\) GB.*/\1/p' message
}

ranks_share_the_machine() {
  # shellcheck disable=SC2086
  holds "$(allowance) == $(allowance $MPIEXEC -n 2)"
  [[ ! -e tank-output ]]
}

heeds_ulimit() {
  ulimit "$1" 1000000
  holds "$(allowance) == 1.02"
  grep -q "ulimit $1" message
}

# The set-up is held at the opening of its case file, a pipe.
set_up_ends_on() {
  mkfifo "$1.case"
  tank --case "$1.case" --end-time 0 &
  exec 3>"$1.case"
  kill "-$1" $!
  exec 3>&-
  expect_status $((128 + $(kill -l "$1"))) wait $!
}

TANK=(tank --amplitude 0.01 --degree 2 --columns 4 --liquid-layers 2 --gas-layers 2 --dt 0.02
  --quiet --no-vtk)

# a_full_file_gives_one_error_and_a_way_on FILE OUTPUT_INTERVAL
a_full_file_gives_one_error_and_a_way_on() {
  local run=("${TANK[@]}" --end-time 3 --output-interval "$2")
  "${run[@]}" --output whole >log
  # The limit comes while a pipe holds the set-up, since MPICH cannot start under it.
  mkfifo "$1.case"
  "${run[@]}" --case "$1.case" --output "full-$1" --checkpoint saved >log 2>message &
  exec 3>"$1.case"
  prlimit --pid $! --fsize=16384
  echo "degree = 2" >&3
  exec 3>&-
  expect_status 1 wait $!
  diff <(sed 's/t = [0-9.]*/T/' message) - <<END
tank: cannot write full-$1/$1.csv: File too large
tank: stopped at T; to go on, add --restart saved
END
  "${run[@]}" --output "full-$1" --restart saved >log
  agree whole/history.csv "full-$1/history.csv" 1e-4 kinetic_energy
  # Without its row of history, the restart adds a frame at its first level.
  [[ $1 == history ]] || agree whole/interface.csv "full-$1/interface.csv" 1e-4 x2
}

loses_its_output() { expect_status 1 "$@" >/dev/full 2>message && grep 'standard output' message; }

# Appends 3 GiB of one byte to a gzip file, as members of 16 MiB.
inflate() {
  head -c 16M /dev/zero | tr '\0' "$2" | gzip >member.gz
  for _ in {1..192}; do cat member.gz; done >>"$1"
}

endless_files_are_refused_in_little_memory() {
  printf '%s\n' "\$MeshFormat" '4.1 0 8' "\$EndMeshFormat" | gzip >mesh.gz
  inflate mesh.gz ' '
  "${TANK[@]}" --end-time 0.02 --checkpoint saved >log
  gzip <saved >saved.gz
  "${TANK[@]}" --end-time 0.04 --restart saved.gz >log
  inflate saved.gz '\0'
  ulimit -d 1000000
  refuses 1 'limit of 2 GiB' mesh_info mesh.gz
  refuses 1 'longer than its header says' "${TANK[@]}" --restart saved.gz
}

check ranks_share_the_machine
if ldd "$BUILD/examples/tank" | grep -q libasan; then
  skip heeds_ulimit "AddressSanitizer needs more address space"
  skip endless_files_are_refused_in_little_memory "AddressSanitizer needs more address space"
else
  check heeds_ulimit -v
  check heeds_ulimit -d
  check endless_files_are_refused_in_little_memory
fi
check set_up_ends_on INT
check set_up_ends_on TERM
check a_full_file_gives_one_error_and_a_way_on history 3
check a_full_file_gives_one_error_and_a_way_on interface 0.1
check loses_its_output "${TANK[@]}" --end-time 0.02
check loses_its_output tank --help
check loses_its_output minimal
