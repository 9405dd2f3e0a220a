"""A stray quote never makes rows vanish without a word, and cells of several lines stay whole."""

import subprocess

import pytest
from monitoring import Bench

SPEC = "signal v\nevent go\nrequire R: always v"
CHUNK_BYTES = 1 << 16

# Each is violated at row 2.
LOGS = {
    "closed by a comment": 'time,v\n0,1\n# note,"unclosed\n1,0\n# other 5"\n2,1\n',
    "closed by a cell": 'time,v\n0,1\n# note, "unclosed\n1,0\n2,"1"\n',
    "never closed": 'time,v\n0,1\n#note,"unclosed\n1,0\n',
    "under an unknown column": 'id,note,v\na,,1\n#note,"unclosed\nb,,0\nc,5",1\n',
    "closed on the next line": 'id,note,v\na,,1\n# note,"unclosed\nb,"x",0\n',
    "two comments": 'id,note,v\na,,1\n#a,"b\n#c,"d\nb,,0\n',
    "above the header": '# v,"unclosed\ntime,v\n0,1\n1,0\n# 5"\ntime,v\n2,1\n',
    "above the first row": 'time,v\n# time,"unclosed\n0,1\n1,0\n# 5"\n',
    "in a title": 'v,"first run\ntime,v\n0,1\n1,0\n# 5"\n2,1\n',
    "above joined logs": 'time,"first run\ntime,v\n0,1\n1,0\n# 5"\ntime,v\n2,1\n',
    "an id before a cell of two lines": 'id,note,v\n#1,"a\nb",1\n#2,"c\n\nd, e",0\n',
    "an id and a value before one": 'id,v,note\n# 1,1,"a\nb"\n#2,0,"c\nd"\n',
    "a name of two lines": 'time,"my\nnote",v\n0,,1\n1,,0\n',
    "bare quotes in a cell of two lines": 'v,note\n1,"a\nb "c" d"\n0,\n',
}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("name", LOGS)
def test_no_row_is_lost(bench: Bench, name: str, end: str) -> None:
    report = bench.monitor(SPEC, LOGS[name].replace("\n", end))
    assert (report.status, report.verdicts) == (1, {"R": 2}), report.errors
    assert "quote" not in report.errors


@pytest.mark.parametrize("name", LOGS)
def test_it_does_not_matter_where_a_chunk_ends(bench: Bench, name: str) -> None:
    for cut in range(len(LOGS[name])):
        assert bench.monitor(SPEC, "\n" * (CHUNK_BYTES - cut) + LOGS[name]).verdicts == {"R": 2}


@pytest.mark.parametrize("log", ['time,v\n0,1\n# a,"b\n1,0\n', 'id,x,v\n,,1\n#a,"b\n,,0\n'])
def test_a_live_log_does_not_wait_for_a_comment_to_close(bench: Bench, log: str) -> None:
    (bench.folder / "spec.gil").write_text(SPEC)
    command = [bench.gilt, "monitor", "spec.gil", "-"]
    with subprocess.Popen(
        command, cwd=bench.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdin and process.stdout
        process.stdin.write(log)
        process.stdin.flush()
        assert process.stdout.readline() == "violated: R, at row 2\n"


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ('time,v,note\n0,1,"a\n1,0,b\n2,1,"c"\n', "log:2: row 1: a quote is left open"),
        ('v,event\n1,"go\n0,"go"\n', "log:2: row 1: a quote is left open"),
        ('event,v,note\n,1,\nevent,v,"note\n,0,\n,1,"a"\n', "log:3: row 2: a quote is left open"),
        ('time,v,"note\n0,0,a\n1,1,"b"\n2,1,c\n', "log:2: row 1, column 3: the row has 3 cells"),
        ('time,note,v\n0,,1\n#REF!,"a\nb",0\n', "`#REF!` under `time` is no time"),
    ],
)
def test_a_quote_that_takes_in_rows_is_an_error(bench: Bench, log: str, message: str) -> None:
    report = bench.monitor(SPEC, log)
    assert report.status == 2
    assert message in report.errors


@pytest.mark.parametrize(
    ("log", "line"),
    [
        ('time,v,note\n0,1,"a\n1,0,b\n2,1,5"\n', 2),
        ('time,v,note\n0,1,\n1,1,"a\n2,0,5"\n', 3),
        ('time,v,"note\n0,0,a\n1,1,5"\n2,1,c\n', 1),
        ('time,v\n0,1\n"# note\n1,0\n# 5"\n', 3),
    ],
)
def test_a_proper_cell_that_looks_like_rows_gets_a_note(bench: Bench, log: str, line: int) -> None:
    report = bench.monitor(SPEC, log)
    assert (report.status, report.verdicts) == (0, {"R": "pending"})
    assert f"a quote on line {line} makes one cell of lines that look like rows" in report.errors
