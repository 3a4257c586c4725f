#!/bin/bash
# What the headers declare, the libraries export and import, and the reference describes.
. tests/support/harness.sh

declared() { grep -h '^STHEDG_API' include/sthedg/*.h | grep -o 'sthedg_[a-z0-9_]*(' | tr -d '(' | sort; }

# imported PATTERN: the members of the static library that use such a symbol.
imported() { nm -Au "$LIB/libsthedg.a" | awk -v pattern="^($1)\$" '$NF ~ pattern { print $1, $NF }'; }

exports_the_api_alone_with_versions() {
  diff <(declared) <(nm -D --defined-only "$LIB/libsthedg.so" | awk '$2 != "A" { print $3 }' |
    sed 's/@@STHEDG_1\.[0-9]*$//; t; s/$/ without a version/' | sort)
  readelf -d "$LIB/libsthedg.so" | grep -F 'soname: [libsthedg.so.1]'
}

# A function missing there would be unguarded. One added since the release needs a version of its own.
each_baseline_has_all_of_its_version() {
  for baseline in tests/abi/*.abi; do
    local symbol="sthedg_[a-z0-9_]*@@STHEDG_$(basename "$baseline" .abi)\\b"
    diff <(nm -D --defined-only "$LIB/libsthedg.so" | grep -o "$symbol" | sort) \
      <(grep '<function-decl' "$baseline" | grep -o "$symbol" | sort -u)
    grep -q "$symbol" "$baseline"
  done
}

static_library_keeps_to_its_prefixes() {
  nm -g --defined-only "$LIB/libsthedg.a" | awk 'NF == 3 { print $3 }' >"$TEST_TMP/defined"
  expect_status 1 grep -vE '^(sthedg|sth)_' "$TEST_TMP/defined"
}

never_prints_or_ends_the_process() {
  diff /dev/null <(imported '_?exit|abort|__assert_fail|MPI_Abort|(__)?v?printf(_chk)?|puts|putchar|perror|stdout|stderr|setlocale|signal|s?rand')
}

# So that the test of failing allocations reaches them all.
allocates_through_the_arena_alone() {
  test "$(imported '[mc]alloc|realloc|aligned_alloc|posix_memalign|strn?dup|v?asprintf|getline')" = \
    "$LIB/libsthedg.a:arena.o: calloc"
}

each_header_compiles_alone() {
  for header in include/sthedg/*.h; do
    [[ $header == */petsc.h ]] && continue
    cc -std=c99 -Wall -Wextra -Wpedantic -Werror -fsyntax-only "$header"
    c++ -std=c++11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c++ "$header"
  done
}

each_function_is_tested_with_null() {
  diff /dev/null <(comm -23 <(declared | grep -vxE 'sthedg_(version|status_name)') \
    <(grep -oh 'sthedg_[a-z0-9_]*' tests/test_null*.c | sort -u))
}

reference_matches_the_headers() {
  "$PYTHON" mk/api-docs.py "$TEST_TMP/api.md"
  diff docs/api.md "$TEST_TMP/api.md" || { echo "docs/api.md is stale: run make api-docs" && false; }
}

check exports_the_api_alone_with_versions
check each_baseline_has_all_of_its_version
check static_library_keeps_to_its_prefixes
check never_prints_or_ends_the_process
check allocates_through_the_arena_alone
check each_header_compiles_alone
check each_function_is_tested_with_null
check reference_matches_the_headers
