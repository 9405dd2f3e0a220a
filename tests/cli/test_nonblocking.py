"""A parent process may hand down pipes and terminals on which reads and writes do not wait."""

import contextlib
import os
import pty
import subprocess
import tty

import pytest

SPEC = "signal a\nrequire A: always a\n"
LOG = "time,a\n0,1\n"


@pytest.fixture(autouse=True)
def files(shell):
    shell.write("spec.gil", SPEC)
    shell.write("long.gil", "// More than a pipe holds.\n" * 20000 + SPEC)
    shell.write("log.csv", LOG)


def assert_waits(process: subprocess.Popen) -> None:
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(0.5)


@pytest.mark.parametrize(
    ("call", "text"),
    [
        ("check -", SPEC),
        ("fmt -", SPEC),
        ("show - A", SPEC),
        ("report -", SPEC),
        ("export --to ltl -", SPEC),
        ("monitor - log.csv", SPEC),
        ("monitor spec.gil -", LOG),
    ],
)
def test_input_is_waited_for(shell, call, text):
    source, sink = os.pipe()
    os.set_blocking(source, False)
    command = [shell.gilt, *call.split()]
    with subprocess.Popen(command, stdin=source, stdout=subprocess.PIPE, cwd=shell.folder) as gilt:
        os.close(source)
        with open(sink, "w") as pipe:
            assert_waits(gilt)
            pipe.write(text)
        output = gilt.stdout.read().decode()
    assert (gilt.returncode, output) == (0, shell.run(*call.split(), stdin=text).stdout)


def fill(sink: int) -> int:
    size = 0
    with contextlib.suppress(BlockingIOError):
        while True:
            size += os.write(sink, bytes(4096))
    return size


@pytest.mark.parametrize(
    ("call", "stream"),
    [
        ("--help", "stdout"),
        ("check spec.gil", "stdout"),
        ("check --format json spec.gil", "stdout"),
        ("check --format sarif spec.gil", "stdout"),
        ("fmt -", "stdout"),
        ("show spec.gil A", "stdout"),
        ("report spec.gil", "stdout"),
        ("export --to ltl spec.gil", "stdout"),
        ("monitor spec.gil log.csv", "stdout"),
        ("check absent.gil", "stderr"),
    ],
)
def test_output_waits_for_room(shell, call, stream):
    long = shell.folder / "long.gil"
    expected = shell.run(*call.split(), stdin=long.read_text())
    source, sink = os.pipe()
    os.set_blocking(sink, False)
    filled = fill(sink)
    command = [shell.gilt, *call.split()]
    with (
        open(long) as given,
        subprocess.Popen(command, stdin=given, cwd=shell.folder, **{stream: sink}) as gilt,
        open(source, "rb") as pipe,
    ):
        assert_waits(gilt)
        assert not os.get_blocking(sink), "other processes share the flag"
        os.close(sink)
        output = pipe.read()[filled:].decode()
    assert (gilt.returncode, output) == (expected.returncode, getattr(expected, stream))


def test_the_server_waits_on_a_terminal(gilt):
    near, far = pty.openpty()
    tty.setraw(far)
    os.set_blocking(far, False)
    with subprocess.Popen([gilt, "lsp"], stdin=far, stdout=subprocess.PIPE) as server:
        os.close(far)
        with open(near, "wb", buffering=0) as keyboard:
            assert_waits(server)
            for body in (b'"id":1,"method":"initialize","params":{}', b'"method":"exit"'):
                message = b'{"jsonrpc":"2.0",%s}' % body
                keyboard.write(b"Content-Length: %d\r\n\r\n%s" % (len(message), message))
            assert b'"capabilities"' in server.communicate(timeout=60)[0]
