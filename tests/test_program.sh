#!/bin/bash
# The commands of `sthedg`, and its instruments.
source tests/support/examples.sh

QUICK=(--degree 2 --columns 4 --liquid-layers 3 --gas-layers 1 --no-vtk --quiet --output out)
last() { column "$1" out/history.csv | tail -n 1; }

helps() {
  sthedg --version | grep -qxE 'sthedg [0-9]+\.[0-9]+\.[0-9]+'
  for command in run resume check mesh; do
    sthedg --help | grep "^  $command "
    sthedg help $command | grep "^Usage: sthedg $command "
  done
  diff <(sthedg help run) <(sthedg run absent.case --help)
}
check helps

check refuses 2 "needs a command" sthedg
check refuses 2 "did you mean 'resume'?" sthedg resmue out
check refuses 2 "unknown option 'wave-hieght'; did you mean --wave-height?" sthedg run --wave-hieght 1
check refuses 2 "did you mean --moment-centre?" sthedg check --moment_center 0,0
check refuses 2 "did you mean --end-time?" sthedg run --end 1
check refuses 2 "'-dt' is not an option; did you mean --dt?" sthedg run -dt 1
check refuses 2 "'xyzzy'; see sthedg run --help" sthedg run --xyzzy
check refuses 2 "one case file, not both" sthedg run a.case b.case
check refuses 2 "give it as --mesh a.msh" sthedg run a.msh

options_override_the_case_on_either_side() {
  printf 'end-time = 9\nlength = 2\n' >long.case
  sthedg run --end-time 0 --quiet long.case "${QUICK[@]}" >log
  holds "$(value time log) == 0 && abs($(last volume) - 1) < 1e-12"
}
check options_override_the_case_on_either_side

check_warns_as_a_run_does_and_writes_nothing() {
  local coarse=(--degree 1 --columns 2 --amplitude 0.01 --dt 0.6 --end-time 0.6 --output checked)
  sthedg check "${coarse[@]}" >log 2>checked.txt
  [[ $(value triangles log) == 24 && $(value warnings log) -gt 0 && ! -e checked ]]
  sthedg run "${coarse[@]}" --quiet >log 2>message
  diff <(grep warning: message) checked.txt
  sthedg check "${QUICK[@]}" --end-time 0 >log
  refuses 2 "net flux" sthedg check "${QUICK[@]}" --boundary top=wall --boundary bottom=velocity:0,1
}
check check_warns_as_a_run_does_and_writes_nothing

check_sizes_the_run() {
  sthedg check --columns 20 >small
  sthedg check --columns 2000 >large
  holds "$(value memory_mb small) > 10 && $(value memory_mb large) > $(value memory_mb small) + 200"
  refuses 1 "memory_gb allows 0.10 GB" sthedg check --columns 2000 --petsc '-sthedg_memory_gb 0.1'
}
check check_sizes_the_run

# the_estimate_is_what_a_run_takes OPTION...: within 15%, beyond what the program starts with.
the_estimate_is_what_a_run_takes() {
  local tank=(--first-layer 0 --headroom 0.5 --amplitude 1e-3 --dt 0.02 --end-time 0.6 --tolerance 1e-3
    --wave travelling --periodic left,right --no-vtk --quiet --output sized "$@")
  local tiny=(--columns 3 --liquid-layers 1 --gas-layers 1)
  # The estimate is for a malloc that returns no memory, as Debian's SuperLU_DIST makes it.
  export MALLOC_MMAP_MAX_=0 MALLOC_TRIM_THRESHOLD_=4000000000
  sthedg check "${tank[@]}" >estimate
  sthedg check "${tank[@]}" "${tiny[@]}" >estimate.tiny 2>message
  sthedg run "${tank[@]}" >run
  sthedg run "${tank[@]}" "${tiny[@]}" >run.tiny 2>message
  holds "abs(($(value memory_mb estimate) - $(value memory_mb estimate.tiny)) / \
    ($(value peak_memory_mb run) - $(value peak_memory_mb run.tiny)) - 1) < 0.15"
}

rest_needs_no_projection() {
  local tank=(sthedg run --degree 2 --columns 60 --liquid-layers 12 --periodic 'left,right' --end-time 0
    --amplitude 1e-3 --no-vtk --quiet --output sized)
  "${tank[@]}" >rest
  "${tank[@]}" --current 0.1 >moving
  holds "$(value peak_memory_mb rest) < $(value peak_memory_mb moving) - 30"
}

if ldd "$BUILD/bin/sthedg" | grep -q libasan; then
  skip rest_needs_no_projection "AddressSanitizer takes memory of its own"
  skip the_estimate_is_what_a_run_takes "AddressSanitizer takes memory of its own"
else
  check rest_needs_no_projection
  check the_estimate_is_what_a_run_takes --degree 2 --columns 60 --liquid-layers 8 --gas-layers 4
  check the_estimate_is_what_a_run_takes --degree 4 --stages 2 --columns 40 --liquid-layers 5 --gas-layers 3
fi

# In other fluids, on a wall, in a corner and in the gas.
a_probe_in_still_water_reads_the_hydrostatic_pressure() {
  $MPIEXEC -n 2 sthedg run "${QUICK[@]}" --rho-liquid 800 --rho-gas 20 --gravity 4 --end-time 0.1 \
    --probe deep=0.37,-0.41 --probe wall=0,-0.1 --probe corner=1,-0.5 --probe gas=0.6,0.15 >log
  for expected in deep=1328 wall=336 corner=1616 gas=4; do
    column "pressure_${expected%=*}" out/history.csv | while read -r pressure; do
      holds "abs($pressure - ${expected#*=}) < 1e-8"
    done
  done
  holds "$(largest u1_deep out/history.csv) + $(largest u2_deep out/history.csv) < 1e-12"
  svg_text out/probes.svg | grep -x corner
}
check a_probe_in_still_water_reads_the_hydrostatic_pressure

# Linear theory for A = 0.001, k = pi and h = 0.5, an eighth of a period after the release.
a_probe_reads_a_standing_wave() {
  local k=3.14159265 omega=5.3166 phase=0.70711
  sthedg run "${QUICK[@]}" --degree 4 --liquid-layers 5 --first-layer 0 --rho-gas 1e-3 \
    --boundary bottom=slip --amplitude 0.001 --dt 0.073863 --end-time 0.147726 --probe p=0.25,-0.2 >log
  local up="exp(0.3 * $k)" down="exp(-0.3 * $k)" scale="(0.001 * $phase * sqrt(0.5))"
  holds "abs(($(last pressure_p) - 1962.002) / (9810 * $scale * ($up + $down) / 5.0184) - 1) < 0.01"
  holds "abs($(last u1_p) / ($omega * $scale * ($up + $down) / 4.6026) - 1) < 0.01"
  holds "abs($(last u2_p) / ($omega * $scale * ($up - $down) / 4.6026) + 1) < 0.01"
}
check a_probe_reads_a_standing_wave

# The water's thrust on a wall acts at a third of its depth, and its weight on the floor's middle.
moments_vanish_about_the_centre_of_pressure() {
  sthedg run "${QUICK[@]}" --rho-gas 1e-9 --mu-gas 1e-12 --end-time 0.05 --force left \
    --force bottom --moment-centre 0.5,-0.333333333333 >log
  holds "abs($(last force_x1_left) + 1226.25) < 1e-6 && abs($(last force_x2_bottom) + 4905) < 1e-6"
  holds "abs($(last moment_left)) + abs($(last moment_bottom)) < 1e-6"
  for load in force_x1 force_x2 moment; do
    holds "abs($(last dynamic_${load}_left)) + abs($(last dynamic_${load}_bottom)) < 1e-6"
  done
}
check moments_vanish_about_the_centre_of_pressure

# Lifted at 2 m/s^2, the 500.24 kg of both fluids press on the floor's middle, 1.5 left of the centre.
dynamic_loads_are_those_of_the_motion() {
  sthedg run "${QUICK[@]}" --shake 0,2,2 --end-time 0.5 --dt 0.1 --force bottom --moment-centre 2,7 \
    --boundary bottom=slip >log
  holds "abs($(last dynamic_force_x2_bottom) + 1000.48) < 0.5"
  holds "abs($(last dynamic_moment_bottom) - 1500.72) < 0.75"
  svg_text out/forces.svg | grep 'Moment, less that of still water'
}
check dynamic_loads_are_those_of_the_motion

# threads_and_cores [ENV ARGUMENT...]: while the set-up is held at its case file, a pipe.
threads_and_cores() {
  env "$@" sthedg check held.case >log &
  exec 3>held.case
  grep -E '^(Threads|Cpus_allowed):' "/proc/$!/status"
  echo 'degree = 1' >&3
  exec 3>&-
  wait $!
}

starts_no_blas_threads_and_keeps_its_cores() {
  mkfifo held.case
  threads_and_cores -u OPENBLAS_NUM_THREADS >unpinned
  threads_and_cores OPENBLAS_NUM_THREADS=1 >pinned
  diff pinned unpinned
  grep -Fx "$(grep ^Cpus_allowed: /proc/self/status)" unpinned
}
check starts_no_blas_threads_and_keeps_its_cores
