"""Specs as people save them: reading them alike, and formatting them without loss."""

import os
import resource
import signal

import pytest

TIDY = "/// Café “crème”.\nsignal porte, fermée\n\nrequire Sûr: always (porte or fermée)\n"
UNTIDY = TIDY.replace(", ", "  ,").replace("(", "( ")
FAULTY = TIDY + "require Jamais: eventually (not porte and not fermée)\n"

SAVINGS = pytest.mark.parametrize(
    ("mark", "charset", "line_end"),
    [
        ("", "utf-8", "\r\n"),
        ("", "utf-8", "\r"),
        ("\ufeff", "utf-8", "\n"),
        ("\ufeff", "utf-16-le", "\r\n"),
        ("\ufeff", "utf-16-be", "\n"),
        ("", "utf-16-le", "\n"),
        ("", "cp1252", "\r\n"),
    ],
)


def saved(text: str, mark: str, charset: str, line_end: str) -> bytes:
    return (mark + text.replace("\n", line_end)).encode(charset)


@SAVINGS
def test_every_saving_reads_the_same(shell, mark, charset, line_end):
    expected = shell.check(FAULTY).stdout
    assert "[conflict]" in expected
    assert shell.check(saved(FAULTY, mark, charset, line_end)).stdout == expected
    shell.write("mes specs/é.gil", saved(TIDY, mark, charset, line_end))
    assert shell.check('import "mes specs\\\\é.gil"\nprove P: Sûr').returncode == 0


@SAVINGS
def test_fmt_keeps_the_encoding_and_line_ends(shell, mark, charset, line_end):
    path = shell.write("spec.gil", saved(UNTIDY, mark, charset, line_end))
    result = shell.run("fmt", "spec.gil")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert path.read_bytes() == saved(TIDY, mark, charset, line_end)


def test_fmt_keeps_the_mode_and_links_and_leaves_tidy_files_untouched(shell):
    path = shell.write("real/spec.gil", UNTIDY)
    path.chmod(0o640)
    link = shell.folder / "link.gil"
    link.symlink_to("real/spec.gil")
    assert shell.run("fmt", "link.gil").returncode == 0
    assert link.is_symlink()
    assert (path.read_text(), path.stat().st_mode & 0o777) == (TIDY, 0o640)
    assert os.listdir(path.parent) == ["spec.gil"]
    before = path.stat()
    shell.run("fmt", "real")
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_failed_write_leaves_the_file_as_it_was(shell):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    path = shell.write("spec.gil", UNTIDY)
    result = shell.run("fmt", "spec.gil", preexec_fn=limit_file_size)
    assert result.returncode == 2
    assert "cannot format spec.gil" in result.stderr
    assert (path.read_text(), os.listdir(shell.folder)) == (UNTIDY, ["spec.gil"])


def test_fmt_check_only_lists(shell):
    shell.write("tidy.gil", TIDY)
    path = shell.write("untidy.gil", UNTIDY)
    result = shell.run("fmt", "--check", ".")
    assert (result.returncode, result.stdout) == (1, "untidy.gil: not formatted\n")
    assert path.read_text() == UNTIDY
    assert shell.run("fmt", "--check", "tidy.gil").returncode == 0


def test_fmt_is_a_filter_and_leaves_a_broken_item_alone(shell):
    assert shell.run("fmt", "-", stdin=TIDY).stdout == TIDY
    result = shell.run("fmt", "-", stdin=UNTIDY + "require   B: (\n")
    assert (result.returncode, result.stdout) == (1, TIDY + "require   B: (\n")
    assert "[syntax]" in result.stderr


@pytest.mark.parametrize(
    "damaged",
    [
        UNTIDY.encode("utf-16") + b"/",
        (UNTIDY + "// \ud800\n").encode("utf-16", "surrogatepass"),
        UNTIDY.encode() + b"// \xff\0\n",
        UNTIDY.encode("cp1252") + b"// \x81\x8d\n",
    ],
)
def test_fmt_loses_no_byte_of_a_damaged_file(shell, damaged):
    path = shell.write("spec.gil", damaged)
    shell.run("fmt", "spec.gil")
    assert path.read_bytes().endswith(damaged[-5:])


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda path: None, "no such file"),
        (os.mkdir, "folder"),
        (os.mkfifo, "pipe"),
        (lambda path: path.symlink_to(path), "links"),
    ],
)
def test_an_import_that_is_no_file_gets_a_diagnostic(shell, make, reason):
    make(shell.folder / "other.gil")
    [found] = shell.checked('import "other.gil"')["diagnostics"]
    assert found["code"] == "import"
    assert reason in found["message"]


def test_a_file_is_taken_once_under_any_name(shell):
    shell.write("parts/library.gil", 'import "../spec.gil"\nsignal a\n')
    (shell.folder / "alias.gil").symlink_to("parts/library.gil")
    text = 'import "alias.gil"\nimport "./parts/../parts/library.gil"\nrequire A: a\n'
    assert shell.checked(text)["diagnostics"] == []
