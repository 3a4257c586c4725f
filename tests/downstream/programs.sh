# shellcheck shell=bash disable=SC2046
# Builds and runs programs as a user of an installed library would.

strict=(-Wall -Wextra -Wpedantic -Werror)
plain=(plain.c support/small_wave.c)

c99_program() {
  cc -std=c99 "${strict[@]}" "${plain[@]}" $(pkg-config --cflags --libs sthedg) -o c99
  ldd c99 | grep -F "$prefix/lib/libsthedg.so."
  ./c99
}

cxx11_program() {
  c++ -std=c++11 "${strict[@]}" -x c++ "${plain[@]}" $(pkg-config --cflags --libs sthedg) -o cxx11
  ./cxx11
}

static_program() {
  cc "${plain[@]}" $(pkg-config --cflags --static --libs sthedg | sed 's/-lsthedg/-l:libsthedg.a/') -o static
  expect_status 1 grep libsthedg.so <(ldd static)
  ./static
}

cmake_project() {
  cmake -S . -B cmake-build
  cmake --build cmake-build
  cmake-build/plain
}

petsc_program() {
  cc -std=c99 "${strict[@]}" with_petsc.c support/small_wave.c \
    $(pkg-config --cflags --libs sthedg-petsc) -o with_petsc
  $MPIEXEC -n 2 ./with_petsc | tee petsc.txt
  command -v "$(pkg-config --variable=mpiexec sthedg | cut -d' ' -f1)"
  grep -x 'prefix sthedg_flow_' petsc.txt
  grep -x 'prefix sthedg_levelset_' petsc.txt
}

readme_program() {
  awk '/^```/ && inside { exit } inside; /^```c$/ { inside = 1 }' README.md >readme.c
  cc -std=c99 "${strict[@]}" readme.c $(pkg-config --cflags --libs sthedg) -o readme
  ./readme >readme.txt
  grep '[0-9]' readme.txt
  expect_status 1 grep -iwE 'nan|inf' readme.txt
  $MPIEXEC -n 2 ./readme | diff - readme.txt
}

# tutorial_commands PAGE: its shell commands, but for the installation.
tutorial_commands() {
  awk '/^```/ { inside = $0 == "```sh"; next } inside && !/^make /' "$1"
}

# The installed page's own commands, each run cut down to a cheap step.
tutorial() {
  # shellcheck disable=SC2317
  sthedg() {
    case $1 in
      run) command sthedg "$@" --degree 2 --end-time 0.075 ;;
      resume) command sthedg "$@" --end-time 0.15 ;;
      *) command sthedg "$@" ;;
    esac
  }
  PATH=$prefix/bin:/usr/bin:/bin
  # shellcheck disable=SC1090
  HOME=$PWD PREFIX=$prefix source <(tutorial_commands "$prefix/share/doc/libsthedg/tutorial.md") >"$folder/log"
  test "$(grep -c '^status: finished' "$folder/log")" = 3
  test "$(cut -d, -f1 waves/history.csv | xargs)" = 't 0 0.075 0.15'
  test -s waves.png -a -s waves/report.html
}

manual_page_has_every_option() {
  groff -man -ww -Tascii -P-cbou -rLL=200n "$prefix/share/man/man1/sthedg.1" >page 2>complaints
  test ! -s complaints
  "$prefix/bin/sthedg" help run | grep -o '^  --[a-z-]*' | while read -r option; do
    grep -qE -- "^ +$option( |$)" page || { echo "$option is not in the page" && false; }
  done
}

# with_prefix NAME FUNCTION: runs it in a folder of its own, with the library in $TEST_TMP/NAME.
with_prefix() {
  local prefix=$TEST_TMP/$1 folder=$TEST_TMP/$1-$2
  mkdir -p "$folder/support"
  cp README.md tests/downstream/{*.c,CMakeLists.txt} "$folder"
  cp tests/support/small_wave.[ch] "$folder/support"
  cd "$folder" || return
  unset LD_LIBRARY_PATH
  PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig PKG_CONFIG_PATH='' "$2"
}

# check_programs NAME
check_programs() {
  for program in c99_program cxx11_program static_program cmake_project petsc_program \
    readme_program tutorial; do
    check with_prefix "$1" $program
  done
  if command -v groff >/dev/null; then
    check with_prefix "$1" manual_page_has_every_option
  else
    skip manual_page_has_every_option "there is no groff"
  fi
}
