"""The layers of docs/architecture.md, and the links between the pages."""

import re


def layers(root):
    page = (root / "docs" / "architecture.md").read_text().split("## ")[0]
    rows = re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", page, re.MULTILINE)
    return {name: set(re.findall(r"\w+", uses)) for name, uses in rows}


def test_each_folder_uses_only_what_its_row_lists(root):
    table = layers(root)
    sources = list((root / "server").glob("*/**/*.[ch]"))
    assert len(sources) > len(table) > 0
    for source in sources:
        folder = source.relative_to(root / "server").parts[0]
        used = set(re.findall(r'^#include "(\w+)/', source.read_text(), re.MULTILINE))
        assert used - {folder, "embedded", "tree_sitter"} <= table[folder], source


def test_rows_list_only_rows_below(root):
    table = layers(root)
    for position, uses in enumerate(table.values()):
        assert uses <= set(list(table)[position + 1 :])


def test_links_lead_somewhere(root):
    for page in [root / "README.md", *(root / "docs").glob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
        for target in re.findall(r"\]\(([^)#:]+)[)#]", prose):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
