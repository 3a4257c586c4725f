#!/bin/bash
# The manual's links, the names that it cites, and the README's case.
source tests/support/examples.sh

# prose PAGE: without its blocks of code.
prose() { awk '/^```/ { inside = !inside; next } !inside' "$1"; }

# anchors PAGE: as GitHub makes them of the headings.
anchors() { prose "$1" | sed -n 's/^#\+ //p' | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'; }

links_lead_somewhere() {
  local page link file broken=0 count=0
  local -A headings
  for page in "$ROOT"/*.md "$ROOT"/docs/*.md; do
    for link in $(prose "$page" | grep -oP '\]\(\K(?!https?:)[^) ]+(?=\))' || true); do
      file=${page%/*}/${link%#*} count=$((count + 1))
      [[ $link == '#'* ]] && file=$page
      if [[ -e $file ]]; then
        [[ $link != *'#'* ]] && continue
        : "${headings[$file]:=$(anchors "$file" | xargs)}"
        [[ " ${headings[$file]} " == *" ${link#*#} "* ]] && continue
      fi
      echo "$page: $link leads nowhere"
      broken=1
    done
  done
  ((count > 0 && !broken))
}
check links_lead_somewhere

cited_names_are_in_the_headers() {
  cat "$ROOT"/README.md "$ROOT"/docs/*.md | grep -oP '(?<![-\w])(sthedg|STHEDG)_\w*[A-Za-z](?=[`(,])' | sort -u >cited
  cat "$ROOT"/include/sthedg/*.h | grep -oP '\b(sthedg|STHEDG)_\w+' | sort -u >declared
  test -s cited
  diff <(comm -23 cited declared) /dev/null
}
check cited_names_are_in_the_headers

# Half a period of linear theory later, the wall has the trough.
the_readme_case_sloshes() {
  awk '/^```/ { inside = $0 == "```ini"; next } inside' "$ROOT/README.md" >slosh.case
  sthedg run slosh.case --dt 0.1976 --end-time 0.988 --no-vtk --quiet >log 2>message
  diff message /dev/null
  holds "abs($(column gauge_wall sthedg-output/history.csv | tail -n 1) + 0.02) < 0.002"
}
check the_readme_case_sloshes
