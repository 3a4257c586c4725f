#!/bin/bash
# make install and uninstall, and programs built against the installed library.
. tests/support/harness.sh
. tests/downstream/programs.sh

installs_without_a_trace_of_the_checkout() {
  local prefix=$TEST_TMP/installed
  make install PREFIX="$prefix"
  expect_status 1 grep -rF "$PWD" "$prefix/include" "$prefix/lib/pkgconfig" \
    <(readelf -d "$prefix/lib/libsthedg.so" "$prefix/bin/sthedg")
}

stages_under_destdir() {
  local stage="$TEST_TMP/a stage"
  make install DESTDIR="$stage" PREFIX=/usr LIBDIR=/usr/lib64
  test -f "$stage/usr/include/sthedg/sthedg.h" -a -f "$stage/usr/lib64/libsthedg.so"
  test "$(PKG_CONFIG_PATH=$stage/usr/lib64/pkgconfig pkg-config --variable=libdir sthedg)" = /usr/lib64
  expect_status 1 grep -rE 'a.? stage|rpath,\$' "$stage/usr/lib64/pkgconfig"
  make uninstall DESTDIR="$stage" PREFIX=/usr LIBDIR=/usr/lib64
  test -z "$(find "$stage" ! -type d)"
}

takes_a_prefix_with_odd_characters() {
  local prefix="$TEST_TMP/r&d tools"
  make install PREFIX="$prefix"
  eval "set -- $(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags sthedg)"
  test "$1" = "-I$prefix/include"
}

uninstall_removes_ours_alone() {
  local prefix=$TEST_TMP/installed
  touch "$prefix/lib/pkgconfig/other.pc"
  make uninstall PREFIX="$prefix"
  test "$(find "$prefix" ! -type d -o -name '*sthedg*')" = "$prefix/lib/pkgconfig/other.pc"
}

# mock_petsc CONFIGURED_LINE...: what make reads of a PETSc that was built in place.
mock_petsc() {
  arch=$TEST_TMP/petsc/arch
  mkdir -p "$arch"/{include,lib/pkgconfig,lib/petsc/conf}
  printf '%s\n' "libdir=$arch/lib" ccompiler=/other/cc 'Name: PETSc' 'Description: another' \
    'Version: 3.22.0' "Cflags: -I$arch/include" "Libs: -L$arch/lib -lpetsc" >"$arch/lib/pkgconfig/PETSc.pc"
  printf '%s\n' "$@" >"$arch/lib/petsc/conf/petscvariables"
}

make_on_mock() {
  env -u MPIEXEC -u CC -u MPI_PC -u METIS_LIBS make "$@" BUILD="$TEST_TMP/build" LIB="$TEST_TMP/lib" \
    PETSC_DIR="$TEST_TMP/petsc" PETSC_ARCH=arch
}

petsc_brings_its_mpi_and_metis() {
  mock_petsc 'MPICC_SHOW = icx -I"/mpi/include" -L"/mpi/lib" -Xlinker -rpath -Xlinker /mpi/lib -lmpi' \
    'METIS_INCLUDE = -I/metis/include' 'METIS_LIB = -L/metis/lib -lmetis' 'MPIEXEC = srun --mpi=pmix'
  make_on_mock -n libs test TESTS=tests/test_null.c >"$TEST_TMP/commands"
  grep -q -- "-isystem $arch/include -isystem /mpi/include -isystem /metis/include -fPIC" "$TEST_TMP/commands"
  grep -q -- "-lpetsc -L/mpi/lib -Wl,-rpath -Wl,/mpi/lib -lmpi -Wl,-rpath,$arch/lib -L/metis/lib -lmetis" \
    "$TEST_TMP/commands"
  grep -q "MPIEXEC='srun --mpi=pmix' tests/run" "$TEST_TMP/commands"
}

a_wrapper_that_hides_its_flags_compiles() {
  mock_petsc 'MPICC_SHOW = Unavailable'
  make_on_mock -n libs >"$TEST_TMP/commands"
  grep -q '/other/cc -std=c11' "$TEST_TMP/commands"
}

# refuses_a_petsc TEXT MACRO...
refuses_a_petsc() {
  mock_petsc 'MPI_LIB = -lmpi'
  printf '#define PETSC_%s 1\n' "${@:2}" >"$arch/include/petscconf.h"
  expect_status 2 make_on_mock libs 2>"$TEST_TMP/error"
  grep -q "$1" "$TEST_TMP/error"
}

missing_test_tools_are_named() {
  expect_status 2 make test-tools PYTHON=false WHOLE_SUITE=all 2>"$TEST_TMP/error"
  grep "need: Python's numpy" "$TEST_TMP/error"
  grep "make deps test" "$TEST_TMP/error"
}

# packages_for GOAL...: what `make deps` asks for on a system that has nothing.
packages_for() {
  local bin=$TEST_TMP/bin
  mkdir -p "$bin"
  printf '#!/bin/sh\n' | tee "$bin"/{apt-get,sudo} >"$bin/dpkg-query"
  chmod +x "$bin"/*
  PETSC_DIR='' ALSO='' PATH=$bin:$PATH mk/install-packages "$@"
}

tools_come_with_their_goals() {
  packages_for all demo install >"$TEST_TMP/packages"
  grep -q libpetsc-real-dev "$TEST_TMP/packages"
  expect_status 1 grep -E 'vtk|gmsh|cmocka|clang|flake8' "$TEST_TMP/packages"
  packages_for test | grep 'gmsh.*cmocka.*vtk' | grep -v clang
  packages_for lint | grep 'clang-tidy.*flake8' | grep -v vtk
}

a_missing_petsc_is_named() {
  expect_status 2 make libs BUILD="$TEST_TMP/build" LIB="$TEST_TMP/lib" PETSC_DIR="$TEST_TMP/none" \
    2>"$TEST_TMP/error"
  grep "PETSc 3.18 or later was not found ($TEST_TMP/none/" "$TEST_TMP/error"
}

check installs_without_a_trace_of_the_checkout
check_programs installed
check uninstall_removes_ours_alone
check stages_under_destdir
check takes_a_prefix_with_odd_characters
check petsc_brings_its_mpi_and_metis
check a_wrapper_that_hides_its_flags_compiles
check refuses_a_petsc 'has no MPI' HAVE_MPIUNI USE_REAL_DOUBLE USE_SHARED_LIBRARIES
check refuses_a_petsc 'complex scalars' USE_COMPLEX USE_REAL_DOUBLE USE_SHARED_LIBRARIES
check refuses_a_petsc 'not in double precision' USE_REAL_SINGLE USE_SHARED_LIBRARIES
check refuses_a_petsc 'static library' USE_REAL_DOUBLE
check missing_test_tools_are_named
check tools_come_with_their_goals
check a_missing_petsc_is_named
