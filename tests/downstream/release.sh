#!/bin/bash
# `make distcheck`: the archive $ARCHIVE holds what a fresh clone does. It builds, installs, and
# serves programs after its source tree is gone.
. tests/support/harness.sh
. tests/downstream/programs.sh
unset BUILD LIB

source=$TEST_TMP/source

archive_matches_a_fresh_clone() {
  mkdir "$source"
  tar -xzf "$ARCHIVE" -C "$source" --strip-components=1
  git clone -q . "$TEST_TMP/clone"
  rm -rf "$TEST_TMP/clone/.git"
  git diff --no-index --stat --exit-code "$TEST_TMP/clone" "$source"
}

archive_installs() {
  make -C "$source" -j"$(nproc)" install PREFIX="$TEST_TMP/installed"
  rm -rf "$source"
}

check archive_matches_a_fresh_clone
check archive_installs
check_programs installed
