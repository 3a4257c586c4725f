#!/bin/bash
# `make distcheck`: the archive $ARCHIVE and a fresh clone build, install, and serve programs after
# their source tree is gone.
. tests/support/harness.sh
. tests/downstream/programs.sh
unset BUILD LIB

unpack_archive() { mkdir "$1" && tar -xzf "$ARCHIVE" -C "$1" --strip-components=1; }
clone() { git clone -q . "$1"; }

# install_from FUNCTION
install_from() {
  local source=$TEST_TMP/source
  "$1" "$source"
  make -C "$source" -j"$(nproc)" install PREFIX="$TEST_TMP/$1"
  rm -rf "$source"
}

for origin in unpack_archive clone; do
  check install_from $origin
  check_programs $origin
done
