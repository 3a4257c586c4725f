#!/bin/bash
# The folders of src are those of docs/architecture.md, and each includes only those before it.
. tests/support/harness.sh

# listed HEADING: the folders in the table of that section.
listed() { sed -n "/^## $1/,/^## /s/^| \`\([a-z]*\)\` |.*/\1/p" docs/architecture.md; }

# keeps_to_layers ROOT HEADING
keeps_to_layers() {
  diff <(listed "$2" | sort) <(find "$1" -mindepth 1 -maxdepth 1 -type d -printf '%f\n' | sort)
  local allowed=sthedg folder
  for folder in $(listed "$2"); do
    allowed+="|$folder"
    [[ $1/$folder == src/program ]] && continue
    diff /dev/null <(grep -E '^#include "[^"]*/' "$1/$folder"/*.[ch] | grep -vE "#include \"($allowed)/")
  done
}

library_keeps_to_its_layers() { keeps_to_layers src Layers; }
program_keeps_to_its_layers() { keeps_to_layers src/program "The program's folders"; }

check library_keeps_to_its_layers
check program_keeps_to_its_layers
