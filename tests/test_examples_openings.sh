#!/bin/bash
# Still fluids stay still beside openings, currents stay uniform, and boundaries keep their extent.
source tests/support/examples.sh

COARSE=(--degree 2 --liquid-layers 3 --gas-layers 1 --no-vtk --quiet --output out)
last() { column "$1" out/history.csv | tail -n 1; }
most() { largest "$1" out/history.csv; }

# run OPTION...: finishes without a word.
run() {
  rm -rf out
  tank "${COARSE[@]}" "$@" >log 2>message
  diff /dev/null message
}

# stays_still OPTION...
stays_still() {
  tank --degree 2 --no-vtk --quiet --output out --end-time 0.3 --dt 0.1 "$@" >log 2>message
  diff /dev/null message
  holds "$(most max_speed) < 1e-10"
}
check stays_still --boundary right=outlet
check stays_still --boundary left=open --boundary right=outlet --slab tetrahedra
check stays_still --boundary left=open --boundary right=outlet --boundary top=wall --rho-gas 800
check stays_still --boundary left=outlet --boundary bottom=outlet --rule projected --gravity 981

# The open top has zero pressure, outlet or not, so the floor carries both fluids.
floor_carries_both_fluids() {
  run --boundary right=outlet --force bottom --end-time 0.05
  holds "abs($(last force_x2_bottom) + 9.81 * (500 + 0.24)) < 1e-6"
}
check floor_carries_both_fluids

# gas_is_open_all_round SED_SCRIPT OPTION...
gas_is_open_all_round() {
  sed "$1" "$ROOT/tests/data/faults/open-sides.geo" >open.geo
  gmsh -2 -v 1 open.geo
  stays_still --mesh open.msh --boundary air=open "${@:2}"
}
check gas_is_open_all_round ''
check gas_is_open_all_round 's/{0, 0.2, 0/{0, 0.6, 0/' --boundary right=outlet --rho-gas 100

# A hole of 0.2 m under 0.4 m of head: the water starts to pour at about a third of g.
hole_under_water_drains() {
  gmsh -2 -v 1 "$ROOT/tests/data/faults/partial-inlet.geo" -o hole.msh
  local hole=(tank --degree 2 --no-vtk --quiet --output out --mesh hole.msh --dt 0.02 --end-time 0.1)
  "${hole[@]}" --boundary inlet=open >log 2>message
  grep -q 'warning:.*"inlet" lies under the liquid' message
  local poured=$(last inflow)
  holds "$poured < -0.003"
  "${hole[@]}" --boundary inlet=drain >log 2>message
  diff /dev/null message
  holds "$(last inflow) == $poured"
}
check hole_under_water_drains

# current_stays_uniform RULE SPEED LEFT RIGHT TOP OPTION...: a disturbance of 1e-8 m does not grow.
current_stays_uniform() {
  run --length 4 --boundary bottom=slip --gauge left=0 --gauge right=4 --dt 0.1 --end-time 6 \
    --amplitude 1e-8 --tolerance 1e-3 --rule "$1" --current "$2" --boundary "left=$3" \
    --boundary "right=$4" --boundary "top=$5" "${@:6}"
  holds "$(most gauge_left) < 3e-8 && $(most gauge_right) < 3e-8"
  holds "abs($(most max_speed) - abs($2)) < 1e-5"
}
for rule in flux projected; do
  check current_stays_uniform $rule 1 velocity:1,0 outlet slip
  check current_stays_uniform $rule -4.4 outlet velocity:-4.4,0 open
  check current_stays_uniform $rule -1 velocity:-1,0 outlet open
done
check current_stays_uniform nodal 3 open outlet slip
check current_stays_uniform flux 1 velocity:1,0 outlet slip --slab tetrahedra

# Bernoulli's law lowers a stream of Froude number 0.36 by 4.17 mm over a bump of 25 mm.
stream_dips_over_a_bump() {
  run --length 12 --columns 24 --liquid-layers 2 --first-layer 0 --bed 4,-0.5 --bed 5.5,-0.475 \
    --bed 6.5,-0.475 --bed 8,-0.5 --current 0.8 --boundary left=velocity:0.8,0 \
    --boundary right=outlet --boundary bottom=slip --boundary top=slip --absorb 3.5,0.5,1 \
    --absorb 9,12,1 --gauge upstream=3 --gauge crest=6 --dt 0.25 --end-time 30 --tolerance 1e-4
  local dip=$(paste <(column gauge_crest out/history.csv) <(column gauge_upstream out/history.csv) |
    tail -n 40 | awk '{ sum += $1 - $2 } END { print sum / NR }')
  holds "abs($dip / -0.00417 - 1) < 0.1"
}
check stream_dips_over_a_bump

# The level rises beside the inlet as it does everywhere, but for a meniscus on the inlet itself.
inlet_of_full_height_fills_a_tank() {
  run --boundary left=velocity:0.02,0 --current 0.02 --mu-liquid 10 --gauge near=0.125 --gauge far=1 \
    --dt 0.25 --end-time 5 --tolerance 1e-4
  holds "abs($(last gauge_near) - 0.5 * (exp(0.1) - 1)) < 1e-3"
  holds "abs($(last gauge_far) - 0.5 * (exp(0.1) - 1)) < 1e-3"
}
check inlet_of_full_height_fills_a_tank

# inlet_keeps_its_extent SPEED SED_SCRIPT
inlet_keeps_its_extent() {
  sed "$2" "$ROOT/tests/data/faults/partial-inlet.geo" >inlet.geo
  gmsh -2 -v 1 inlet.geo
  tank --degree 2 --no-vtk --quiet --output out --mesh inlet.msh --boundary "inlet=velocity:$1,0" \
    --mu-liquid 1 --dt 0.5 --end-time 7.5 --tolerance 1e-4 >log
  holds "abs(abs($(last volume) - 0.5) - 0.15) < 1e-10"
}
check inlet_keeps_its_extent 0.1 ''
check inlet_keeps_its_extent 0.1 's/= {1, /= {-1, /g; s/Curve(\(.*\)) = {-1/Curve(\1) = {1/; s/Loop(1) = {-1/Loop(1) = {1/; s/ace("fluids") = {-1/ace("fluids") = {1/'

level_cannot_pass_the_end_of_a_wall() {
  gmsh -2 -v 1 "$ROOT/tests/data/faults/partial-inlet.geo" -o inlet.msh
  local drain=(tank --degree 1 --no-vtk --quiet --output out --mesh inlet.msh --mu-liquid 100
    --boundary "inlet=velocity:-0.1,0" --dt 1 --min-dt 0.5 --end-time 20)
  refuses 1 "lower end of its wall" "${drain[@]}" --mover graph
  refuses 1 "end of its wall at (0, -0.3)" "${drain[@]}" --remesh auto
}
check level_cannot_pass_the_end_of_a_wall
