#!/bin/bash
# The mesh_info example, on the project's own mesh and on public ones.
. tests/support/harness.sh

info=$BUILD/examples/mesh_info
out=$TEST_TMP/out
basin=$TEST_TMP/basin.msh
public=../shared/meshes

describes_a_mesh() {
  gmsh -v 1 -2 tests/data/basin.geo -o "$basin"
  "$info" "$basin" --water-level 1 --output "$TEST_TMP/new/folder" >"$out" 2>"$TEST_TMP/notes"
  test -d "$TEST_TMP/new/folder"
  test "$(cut -d ' ' -f 1 "$out" | uniq | xargs)" = 'triangles vertices area boundary'
  grep -qx 'area 2.92' "$out"
  grep -qx 'boundary left wall 6' "$out"
  grep -q 'note: 1 unused nodes' "$TEST_TMP/notes"
  $MPIEXEC -n 2 "$info" "$basin" | diff - "$out"
  "$info" --periodic "$basin" | diff - <(grep -vE 'left|right' "$out")
}

says_how_to_fit_the_interface() {
  expect_status 1 "$info" --water-level 0.9 "$basin" 2>"$out"
  grep -q 'does not follow the interface.*In Gmsh' "$out"
}

fails_on_all_ranks_at_once() {
  # shellcheck disable=SC2086
  expect_status 1 $MPIEXEC -n 2 "$info" absent.msh 2>"$out"
  test "$(grep -c 'cannot open absent.msh' "$out")" = 1
}

checks_its_options() {
  "$info" --help | grep -e --water-level
  expect_status 2 "$info"
  expect_status 2 "$info" "$basin" "$basin"
  expect_status 2 "$info" "$basin" --colour
  expect_status 2 "$info" "$basin" --water-level high
  expect_status 2 "$info" "$basin" --degree 1 --geometry-degree 2
}

# Takes a file's row of the index.
reads_a_public_mesh() {
  local triangles vertices area curves expect edges bare name
  IFS=$'\t' read -r _ _ _ _ triangles vertices area curves _ expect _ edges bare < <(grep "^$1" $public/index.tsv)
  if [[ $expect == refuse ]]; then
    expect_status 1 "$info" "$public/$1" 2>"$out"
    grep -qE "$1, (line|byte) [0-9]+.*(quadrilaterals|3D)" "$out"
    return
  fi
  "$info" "$public/$1" >"$out"
  grep -qx "triangles $triangles" "$out"
  grep -qx "vertices $vertices" "$out"
  awk -v area="$area" -v edges="$edges" -v bare="$bare" '
    $1 == "area" { error = $2 / area - 1 }
    $1 == "boundary" { sum += $NF; if ($2 == "unnamed") unnamed = $NF }
    END { exit !(error * error < 1e-26 && sum == edges && unnamed >= bare) }' "$out"
  for name in ${curves//[|-]/ }; do grep -q "^boundary $name " "$out"; done
}

check describes_a_mesh
check says_how_to_fit_the_interface
check fails_on_all_ranks_at_once
check checks_its_options
if [[ -f $public/index.tsv ]]; then
  for file in $(tail -n +2 $public/index.tsv | cut -f 1); do check reads_a_public_mesh "$file"; done
else
  skip reads_a_public_mesh "$public is absent"
fi
