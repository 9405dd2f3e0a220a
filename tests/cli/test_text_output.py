"""What `gilt check`, `show` and `report` print for a person."""

import os
import pty
import re
from xml.etree import ElementTree

import pytest

CLAIMS = """\
signal on(1..3)
/// The first two stay on.
require Lit(n: 1..2): always on(n)
prove Holds(n: 1..3): always on(n)
possible Dark: eventually not on(3)
let both = on(1) and eventually on(2)
"""


def test_a_diagnostic_has_its_place_source_caret_and_fix(shell):
    lines = shell.check("signal brake\n\nrequire Stop:\talways brak\n").stdout.splitlines()
    start = next(index for index, line in enumerate(lines) if "[unknown-name]" in line)
    assert lines[start].startswith("spec.gil:3:22: error: ")
    assert lines[start + 1 : start + 3] == [
        "   3 | require Stop:    always brak",
        "     |                         ^^^^",
    ]
    assert lines[start + 3].startswith("     = fix: ")
    assert lines[start + 4] == "   3 + require Stop:    always brake"


def test_the_caret_allows_for_wide_and_combining_characters(shell):
    output = shell.check("/* 門 e\u0301 */ let x = 未知\n").stdout
    assert "spec.gil:1:20: " in output
    assert f"     | {' ' * 19}^^^^\n" in output


def test_a_long_line_is_cut_around_the_caret(shell):
    output = shell.check(f"/*{'é' * 5000}*/ let x = typo /*{'é' * 5000}*/").stdout.splitlines()
    assert re.fullmatch(r"   1 \| \.\.\.é+\*/ let x = typo /\*é+\.\.\.", output[1])
    assert output[2].index("^") == output[1].index("typo")
    assert max(map(len, output[1:])) < 160


def test_related_places_are_shown_with_their_source(shell):
    output = shell.check("signal a\nrequire A: always a\nrequire B: eventually not a\n").stdout
    assert re.search(r"^spec.gil:2:\d+: note: .*\n   2 \| require A.*\n     \| +-+$", output, re.M)
    assert output.endswith("spec.gil: inconsistent (2 requirements); 1 error\n")


def test_a_counterexample_is_drawn_and_verdicts_are_summed_up(shell):
    output = shell.check(CLAIMS).stdout
    assert re.search(r"on\(3\) +[#_]+", output)
    assert output.endswith(
        "      proved  Holds(1), Holds(2)\n"
        "     refuted  Holds(3)\n"
        "    possible  Dark\n"
        "spec.gil: consistent (2 requirements); 1 error\n"
    )


def test_several_files_get_a_total(shell):
    shell.write("a.gil", CLAIMS)
    shell.write("b.gil", "signal idle")
    assert shell.run("check", ".").stdout.endswith("\n2 files: 1 error, 1 hint\n")


@pytest.mark.parametrize("call", [["check"], ["fmt", "--check"], ["show"], ["report"]])
def test_controls_in_names_and_text_are_inert(shell, call):
    name = "a\x1b[2J\n.gil"
    shell.write(
        name,
        b'signal a\n/// \x1b]0;title\x07 \xc2\x9b \xe2\x80\xae\nrequire   A: a\nimport "\x1b[31m"\n'
        b"require B: \x08 a /* \x7f \xff \0 */\n",
    )
    result = shell.run(*call, name, *(["A"] if call == ["show"] else []))
    printed = result.stderr + ("" if call == ["report"] else result.stdout)
    assert "a<U+001B>[2J<U+000A>.gil:5:" in printed
    assert not re.search("[\0-\x09\x0b-\x1f\x7f-\x9f\u202e]", printed)


@pytest.mark.parametrize(
    ("env", "coloured"),
    [({}, True), ({"NO_COLOR": ""}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)],
)
def test_colour_is_for_terminals_that_want_it(shell, env, coloured):
    screen, terminal = pty.openpty()
    shell.check("require", stdout=terminal, env={"TERM": "xterm", **env})
    assert (b"\x1b[" in os.read(screen, 4096)) == coloured
    os.close(screen)
    os.close(terminal)


def test_progress_on_a_terminal_is_erased_and_leaves_the_output_alone(shell):
    screen, terminal = pty.openpty()
    assert shell.check(CLAIMS, stderr=terminal).stdout == shell.check(CLAIMS).stdout
    shown = b""
    while not shown.endswith(b" \r"):
        shown += os.read(screen, 4096)
    assert re.fullmatch(rb"(\r\d+ of \d+ checks done)+\r +\r", shown)
    os.close(screen)
    os.close(terminal)


def test_colour_can_be_forced_and_changes_nothing_else(shell):
    plain, forced = shell.check(CLAIMS), shell.check(CLAIMS, env={"CLICOLOR_FORCE": "1"})
    assert plain.stdout != forced.stdout
    assert plain.stdout == re.sub("\x1b\\[[0-9;]*m", "", forced.stdout)


@pytest.mark.parametrize(
    ("item", "expected"),
    [
        ("Lit", "The first two stay on."),
        ("Holds(3)", "refuted"),
        ("Holds (1)", "proved"),
        ("both", "on(2)"),
    ],
)
def test_show_takes_items_instances_and_definitions(shell, item, expected):
    shell.write("spec.gil", CLAIMS)
    result = shell.run("show", "spec.gil", item)
    assert (result.returncode, result.stderr) == (0, "")
    assert expected.lower() in result.stdout.lower()
    picture = ElementTree.fromstring(shell.run("show", "--svg", "spec.gil", item).stdout)
    assert picture.tag == "{http://www.w3.org/2000/svg}svg"


def test_show_takes_imported_items_and_lists_instances(shell):
    shell.write("library.gil", CLAIMS)
    shell.write("spec.gil", 'import "library.gil"')
    assert "The first two stay on." in shell.run("show", "spec.gil", "Lit").stdout
    assert "It has Lit(1), Lit(2)." in shell.run("show", "spec.gil", "Lit(7)").stderr


def test_report_is_one_page_even_for_a_spec_with_errors(shell):
    result = shell.run("report", "-", stdin=CLAIMS)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.lower().startswith("<!doctype html>")
    result = shell.run("report", "-", stdin=CLAIMS + "require Broken: typo")
    assert result.returncode == 1
    assert "The first two stay on." in result.stdout
    assert "[unknown-name]" in result.stderr
