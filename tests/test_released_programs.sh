#!/bin/bash
# Programs and command lines that were written for release 1.0.0 give what they gave there.
source tests/support/examples.sh

KEPT=$ROOT/tests/data/release-1.0

# runs_on_this_library NAME: it is compiled against the headers of 1.0.0.
runs_on_this_library() {
  local sanitizers
  sanitizers=$(grep -o -- '-fsanitize=[a-z,]*' "$BUILD/flags" || true)
  tar -xf "$KEPT/sources.tar.gz"
  cc ${sanitizers:+"$sanitizers"} -Iinclude "$1.c" -L"$LIB" -Wl,-rpath,"$LIB" -lsthedg -lm -o "$1"
  readelf -d "$1" | grep -F '[libsthedg.so.1]'
  "./$1" | diff "$KEPT/$1.txt" -
}
check runs_on_this_library readme
check runs_on_this_library minimal

for way in as-is alike; do
  mkdir $way
  (cd $way && "$PYTHON" "$ROOT/tests/support/released_runs.py" $way "$BUILD/examples") ||
    echo "not ok the runs $way"
done
