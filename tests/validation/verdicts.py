"""The index of docs/validation.md. It is read off the page's tables, so the two cannot differ."""

import re

SECTION = re.compile(
    r"^(#{2,3}) ([^\n]+)$|^<!-- begin (\w+) -->$(.*?)^<!-- end \3 -->$", re.M | re.S
)
CHECK = re.compile(r"^\| (.+) \| .+ \| at (?:most|least) .+ \| (yes|\*\*no\*\*)(.*) \|$", re.M)


def anchor(heading: str) -> str:
    return "#" + re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def verdict(checks: list[tuple[str, str, str]]) -> str:
    missed = [(what, "known" in note) for what, met, note in checks if met != "yes"]
    if not checks:
        return "**Did not finish**"
    if not missed:
        return "Met"
    word = "Misses" if all(is_known for _, is_known in missed) else "FAILS"
    return f"**{word} {len(missed)}.** " + "; ".join(what for what, _ in missed)


def index_rows(page: str) -> list[list[str]]:
    """For each case its section, its name, the number of its targets and its verdict."""
    rows, topic, link = [], "", ""
    for level, heading, name, block in SECTION.findall(page):
        if level == "##":
            topic, link = heading, f"[{heading}]({anchor(heading)})"
        elif level:
            link = f"[{topic}: {heading[0].lower()}{heading[1:]}]({anchor(heading)})"
        elif name != "index":
            checks = CHECK.findall(block)
            rows.append([link, f"`{name}`", str(len(checks)), verdict(checks)])
    return rows
